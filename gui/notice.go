package gui

import (
	"context"
	"errors"

	"fyne.io/fyne/v2"

	"porthole/auth"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// A noticeArea says how something went, beside the fields that it is about.
type noticeArea struct {
	w    *window
	root *fyne.Container
}

func newNoticeArea(w *window) *noticeArea {
	n := &noticeArea{w, kit.Column(6)}
	n.clear()
	return n
}

func (n *noticeArea) clear() {
	n.root.Objects = nil
	n.root.Hide()
}

func (n *noticeArea) add(ground, ink kit.Colour, text string, actions ...kit.Object) {
	lines := kit.Column(4, kit.Body.In(ink).Wrap(text))
	for _, action := range actions {
		lines.Add(kit.Row(0, action))
	}
	n.root.Objects = append(n.root.Objects, kit.Card(ground, 10, lines))
	n.root.Show()
}

// say adds good news.
func (n *noticeArea) say(text string, actions ...kit.Object) {
	n.add(kit.AccentWash, kit.Ink, text, actions...)
}

// caution adds what may or may not be a problem.
func (n *noticeArea) caution(text string, actions ...kit.Object) {
	n.add(kit.CautionWash, kit.Ink, text, actions...)
}

// fail adds an error, unless it is nil or the player's own cancelling. who may name an account.
func (n *noticeArea) fail(who string, err error, actions ...kit.Object) {
	if !isProblem(err) {
		return
	}
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok && refusal.Link != "" {
		actions = append(actions, n.w.link("Find out more", refusal.Link))
	}
	n.add(kit.BadWash, kit.Bad, who+plain.Sentence(err.Error()), actions...)
}

// isProblem tells an error from nil and from the player's own cancelling.
func isProblem(err error) bool { return err != nil && !errors.Is(err, context.Canceled) }
