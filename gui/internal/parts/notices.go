package parts

import (
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/notice"
	"porthole/gui/kit"
)

// Cures are those that a screen can carry out. A notice's other cures get no button there.
type Cures map[notice.Cure]func(notice.Notice)

// TabNotices is what a game's tab says of things that have happened.
type TabNotices interface {
	Set(notices ...notice.Notice)
	Clear()
}

// NoticeArea says how something went, beside the fields that it is about.
type NoticeArea struct {
	Root *fyne.Container

	tools Tools
	cures Cures
	shown []notice.Notice
}

// NewNoticeArea returns an area with nothing in it.
func NewNoticeArea(tools Tools, cures Cures) *NoticeArea {
	area := &NoticeArea{Root: kit.Column(6), tools: tools, cures: cures}
	area.Root.Hide()
	return area
}

// Show replaces the notices. With none, the area takes no room.
func (a *NoticeArea) Show(notices ...notice.Notice) {
	if slices.EqualFunc(a.shown, notices, notice.Notice.Equal) {
		return
	}
	a.shown = notices
	a.Root.Objects = nil
	for _, n := range notices {
		a.Root.Objects = append(a.Root.Objects, a.card(n))
	}
	kit.ShowIf(len(notices) > 0, a.Root)
}

// ShowError shows an error, or nothing for nil and for the player's own cancelling.
func (a *NoticeArea) ShowError(err error) {
	if notice.IsProblem(err) {
		a.Show(notice.Of(err))
	} else {
		a.Show()
	}
}

func (a *NoticeArea) card(n notice.Notice) kit.Object {
	ground, ink := kit.AccentWash, kit.Ink
	switch n.Tone {
	case notice.Caution:
		ground = kit.CautionWash
	case notice.Bad:
		ground, ink = kit.BadWash, kit.Bad
	default:
	}
	lines := kit.Column(6, kit.Body.In(ink).Wrap(Words(n)))
	if buttons := NoticeButtons(a.tools, a.cures, n); buttons != nil {
		lines.Add(kit.Flow(8, buttons...))
	}
	return kit.Card(ground, 10, lines)
}

// Words returns a notice's sentence, after the name of the account that it is about.
func Words(n notice.Notice) string {
	if n.Who == "" {
		return n.Text
	}
	return n.Who + ": " + n.Text
}

// NoticeButtons returns a notice's cures, and then the ways to learn more.
func NoticeButtons(tools Tools, cures Cures, n notice.Notice) []kit.Object {
	var buttons []kit.Object
	for _, cure := range n.Cures {
		if carryOut := cures[cure]; carryOut != nil {
			buttons = append(buttons, kit.Plain.New(n.Label(cure), func() { carryOut(n) }))
		}
	}
	if n.Link != "" {
		buttons = append(buttons, tools.Link("Find out more", n.Link))
	}
	if n.Details != "" {
		buttons = append(buttons, kit.Link.New("Details", func() { tools.ShowDialog(detailsDialog(tools, n)) }))
	}
	return buttons
}

// detailsDialog shows what a notice keeps out of the way, for a parent to read or to pass on.
func detailsDialog(tools Tools, n notice.Notice) *dialog.Dialog {
	copyAll := kit.Plain.New("Copy", nil).WithIcon(theme.ContentCopyIcon())
	copyAll.OnTap = func() {
		tools.Copy(strings.TrimSpace(Words(n) + "\n" + n.Details + "\n" + n.Log.Tail))
		copyAll.SetText("Copied")
		tools.Redraw()
	}
	d := &dialog.Dialog{
		Title:  "Details",
		About:  Words(n),
		Body:   []kit.Object{kit.Card(kit.Page, 12, kit.Body.Wrap(n.Details))},
		Extras: []kit.Object{copyAll},
		Width:  600,
		Yes:    "Close",
		Urgent: true, // the notice may itself be in a dialog
	}
	if n.Log.Tail != "" {
		d.Body = append(d.Body, kit.Labelled("The last lines of the game's log", kit.Card(kit.Page, 12, kit.Mono.Wrap(n.Log.Tail))))
	}
	if n.Log.Path != "" {
		d.Extras = append(d.Extras, kit.Link.New("Open the log's folder", func() { tools.OpenFolder(filepath.Dir(n.Log.Path)) }))
	}
	return d
}

// TellIfFailed returns a function that shows an action's error, if it has one, in a dialog with this title.
func TellIfFailed(tools Tools, title string) func(error) {
	return func(err error) {
		if notice.IsProblem(err) {
			problem := NewNoticeArea(tools, nil)
			problem.ShowError(err)
			tools.ShowDialog(&dialog.Dialog{Title: title, Body: []kit.Object{problem.Root}, Yes: "OK"})
		}
	}
}
