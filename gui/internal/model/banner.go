package model

import (
	"errors"
	"slices"

	"porthole/games"
	"porthole/gui/internal/notice"
)

// Banner is the warnings that belong to no tab.
type Banner struct {
	loop *loop

	warnings []notice.Notice
	// told are the lasting problems that have been added, which every reread would add again.
	told []notice.Notice
}

// Warn adds a problem. nil and the player's own cancelling are none.
func (b *Banner) Warn(problem error) {
	if notice.IsProblem(problem) {
		b.loop.change(func() { b.add(notice.Of(problem)) })
	}
}

// warnThat is Warn with the caller's own sentence, and the error behind Details.
func (b *Banner) warnThat(text string, problem error) {
	if notice.IsProblem(problem) {
		b.loop.change(func() { b.add(notice.Because(text, problem)) })
	}
}

// Dismiss takes a warning away.
func (b *Banner) Dismiss(warning notice.Notice) {
	b.loop.change(func() { b.warnings = slices.DeleteFunc(b.warnings, warning.Equal) })
}

// MentionCrash tells of the report that the last run of Porthole left.
func (b *Banner) MentionCrash(report string) {
	warning := notice.Notice{
		Text:    "Sorry, Porthole crashed last time.",
		Details: "Its report is in " + report,
		Cures:   []notice.Cure{notice.SaveSupportBundle},
	}
	b.loop.change(func() { b.add(warning) })
}

// The methods below need the lock held.

// add puts a warning last, also if it was waiting already.
func (b *Banner) add(warning notice.Notice) {
	b.warnings = append(slices.DeleteFunc(b.warnings, warning.Equal), warning)
}

// dropOffersToSave takes away the offers to save a user's password, once that password is not the one to keep.
func (b *Banner) dropOffersToSave(game, user string) {
	b.warnings = slices.DeleteFunc(b.warnings, func(warning notice.Notice) bool {
		_, isAnOffer := errors.AsType[*games.NotSaved](warning.Cause)
		return isAnOffer && warning.Game == game && slices.Contains(warning.Users, user)
	})
}

// addOnce is add for a problem that lasts.
func (b *Banner) addOnce(warning notice.Notice) (isNew bool) {
	if slices.ContainsFunc(b.told, warning.Equal) {
		return false
	}
	b.told = append(b.told, warning)
	b.add(warning)
	return true
}
