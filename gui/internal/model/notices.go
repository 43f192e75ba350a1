package model

import (
	"slices"

	"porthole/gui/internal/notice"
	"porthole/internal/text/plain"
)

func (a *attempt) tellOnTab(news notice.Notice) {
	t := a.state.tab(a.game.ID)
	list := &t.notices
	if a.reported.Run != nil {
		list = &t.endings
	}
	news.Options = a.options
	if a.user == "" {
		news.Cures = slices.DeleteFunc(news.Cures, func(cure notice.Cure) bool { return cure == notice.PlayAnyway })
	} else {
		news.Users = []string{a.user}
	}
	if a.user != "" && news.Tone != notice.Good {
		news.Who = plain.Line(a.state.label(a.game.ID, a.user))
	}
	// Accounts that shared an update have all failed alike, which is said once.
	if i := slices.IndexFunc(*list, news.SaysTheSame); i >= 0 {
		news.Users = slices.Concat((*list)[i].Users, news.Users)
		news.Who = ""
		*list = slices.Delete(*list, i, i+1)
	}
	*list = append(*list, news)
}
