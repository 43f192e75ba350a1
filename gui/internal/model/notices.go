package model

import (
	"slices"

	"porthole/gui/internal/notice"
)

// Notices is what a game's tab says of things that have happened.
type Notices struct {
	loop *loop

	// latest say how the last press of Play or Install went, endings how its games ended, and ofPacks how the last change of packs went.
	latest, endings, ofPacks []notice.Notice
}

// Set replaces the notices of the last press of Play or Install. With none, it clears them.
func (n *Notices) Set(notices ...notice.Notice) {
	n.loop.change(func() { n.set(notices...) })
}

// Clear takes away all that the tab says.
func (n *Notices) Clear() {
	n.loop.change(func() {
		n.latest = nil
		n.endings = nil
		n.ofPacks = nil
	})
}

// The methods below need the lock held.

func (n *Notices) set(notices ...notice.Notice) { n.latest = notices }

func (n *Notices) setOfPacks(notices ...notice.Notice) { n.ofPacks = notices }

// add is told by isEnding that the news is of a game that has run.
func (n *Notices) add(news notice.Notice, isEnding bool) {
	list := &n.latest
	if isEnding {
		list = &n.endings
	}
	// Accounts that shared an update have all failed alike, which is said once.
	if i := slices.IndexFunc(*list, news.SaysTheSame); i >= 0 {
		news.Users = slices.Concat((*list)[i].Users, news.Users)
		news.Who = ""
		*list = slices.Delete(*list, i, i+1)
	}
	*list = append(*list, news)
}

func (n *Notices) dropAllOf(user string) {
	n.latest = slices.DeleteFunc(n.latest, func(said notice.Notice) bool { return slices.Contains(said.Users, user) })
	n.dropEndingsOf(user)
}

// dropEndingsOf takes away what the tab says of a user's last game. For "", which is an update, it takes away everyone's.
func (n *Notices) dropEndingsOf(user string) {
	n.endings = slices.DeleteFunc(n.endings, func(said notice.Notice) bool { return user == "" || slices.Contains(said.Users, user) })
}
