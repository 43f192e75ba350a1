package model

import (
	"slices"

	"porthole/gui/internal/notice"
)

// Banner is the actions on the warnings that belong to no tab.
type Banner struct{ state *state }

// Warn adds a problem that a screen has met. nil is none.
func (b Banner) Warn(problem error) { b.state.warn(problem) }

// Dismiss takes a warning away.
func (b Banner) Dismiss(warning notice.Notice) {
	b.state.change(func() { b.state.warnings.remove(warning) })
}

// MentionCrash tells of the report that the last run of Porthole left.
func (b Banner) MentionCrash(report string) {
	warning := notice.Notice{
		Text:    "Sorry, Porthole crashed last time.",
		Details: "Its report is in " + report,
		Cures:   []notice.Cure{notice.SaveSupportBundle},
	}
	b.state.change(func() { b.state.warnings.add(warning) })
}

type warningList struct {
	waiting []notice.Notice
	// told are the lasting problems that have been added, which every reread would add again.
	told []notice.Notice
}

func (l *warningList) add(warning notice.Notice) {
	l.remove(warning)
	l.waiting = append(l.waiting, warning)
}

// addOnce is add for a problem that lasts. It reports whether the problem is new.
func (l *warningList) addOnce(warning notice.Notice) bool {
	if slices.ContainsFunc(l.told, warning.Equal) {
		return false
	}
	l.told = append(l.told, warning)
	l.add(warning)
	return true
}

func (l *warningList) remove(warning notice.Notice) {
	l.waiting = slices.DeleteFunc(l.waiting, warning.Equal)
}
