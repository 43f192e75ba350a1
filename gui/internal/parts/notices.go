package parts

import (
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/notice"
	"porthole/gui/kit"
)

// Cures are those that a screen can carry out. A notice's other cures get no button there.
type Cures map[notice.Cure]func(notice.Notice)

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
	if n.Log.Path != "" {
		words := n.Text + " If you did not close it, try Repair."
		buttons = append(buttons, kit.Plain.New("Show its log", func() {
			tools.ShowDialog(LogDialog(tools, "The game closed at once", words, n.Log))
		}))
	}
	return buttons
}

// LogDialog shows the end of a game's log.
func LogDialog(tools Tools, title, words string, log notice.Log) *dialog.Dialog {
	body := []kit.Object{kit.Body.Wrap(words)}
	if log.Tail != "" {
		body = append(body, kit.Labelled("The last lines of its log", kit.Card(kit.Page, 12, kit.Mono.Wrap(log.Tail))))
	}
	body = append(body, kit.Row(0, kit.Link.New("Open the log's folder", func() { tools.OpenFolder(filepath.Dir(log.Path)) })))
	return &dialog.Dialog{Title: title, Body: body, Width: 600, Yes: "OK"}
}

// TellIfFailed returns a function that shows an action's error, if it has one, in a dialog with this title.
func TellIfFailed(tools Tools, title string) func(error) {
	return func(err error) {
		if notice.IsProblem(err) {
			tools.ShowDialog(dialog.Message(title, notice.Of(err).Text))
		}
	}
}
