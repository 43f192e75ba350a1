package model

import (
	"porthole/gui/internal/notice"
)

// Banner is the actions on the warnings that belong to no tab.
type Banner struct{ state *state }

// Warn adds a problem that a screen has met. nil is none.
func (b Banner) Warn(problem error) { b.state.warn(problem) }

// Dismiss takes a warning away.
func (b Banner) Dismiss(warning notice.Notice) {
	b.state.change(func() { b.state.warnings.Remove(warning) })
}

// MentionCrash tells of the report that the last run of Porthole left.
func (b Banner) MentionCrash(report string) {
	warning := notice.Notice{
		Text:    "Sorry, Porthole crashed last time.",
		Details: "Its report is in " + report,
		Cures:   []notice.Cure{notice.SaveSupportBundle},
	}
	b.state.change(func() { b.state.warnings.Add(warning) })
}
