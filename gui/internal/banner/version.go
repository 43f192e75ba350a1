package banner

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2/theme"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model/newversion"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

// Answers are those that the player can give to an offer.
type Answers interface {
	Update()
	Cancel()
	Later()
	Skip()
}

// Version is the strip that tells of a newer Porthole.
type Version struct {
	Root kit.Object

	tools parts.Tools
	// offer is as it was last drawn.
	offer newversion.Offer

	title, detail   *kit.Text
	problem         *parts.NoticeArea
	choices         kit.Object
	notes           *kit.Button
	cancel, dismiss *kit.Button
}

// NewVersion returns a banner with no offer.
func NewVersion(tools parts.Tools, answers Answers) *Version {
	b := &Version{
		tools:   tools,
		title:   kit.Strong.Clip(""),
		detail:  kit.Small.Clip(""),
		problem: parts.NewNoticeArea(tools, nil),
		cancel:  kit.Quiet.New("Cancel", answers.Cancel),
		dismiss: kit.Quiet.New("OK", answers.Later),
	}
	b.notes = kit.Link.New("What's new", b.showNotes)
	b.choices = kit.Row(4,
		b.notes,
		kit.Plain.New("Update now", answers.Update),
		kit.Quiet.New("Later", answers.Later),
		kit.Quiet.New("Skip", answers.Skip),
	)
	words := kit.Column(0, b.title, b.detail)
	line := kit.Row(10, kit.Icon(theme.DownloadIcon(), kit.Ink, 20), kit.Fill(words), b.choices, b.cancel, b.dismiss)
	b.Root = kit.Stack(kit.NewBox(kit.AccentWash, 0), kit.Pad(6, 16, kit.Column(6, line, b.problem.Root)))
	return b
}

// Draw shows an offer, at whichever stage it is.
func (b *Version) Draw(offer newversion.Offer) {
	b.offer = offer
	title, detail := describe(offer)
	b.title.Set(title)
	b.detail.Set(detail)
	var problems []notice.Notice
	if offer.Problem != nil {
		problems = append(problems, *offer.Problem)
	}
	b.problem.Show(problems...)
	kit.ShowIf(offer.Notes != "", b.notes)
	kit.ShowIf(offer.Stage == newversion.Offered, b.choices)
	kit.ShowIf(offer.Stage == newversion.Downloading, b.cancel)
	kit.ShowIf(offer.Stage == newversion.Installed, b.dismiss)
	kit.ShowIf(offer.Stage != newversion.None, b.Root)
}

func describe(offer newversion.Offer) (title, detail string) {
	name := "Porthole " + offer.Version
	switch offer.Stage {
	case newversion.Downloading:
		return "Downloading " + name, fmt.Sprintf("%.0f%%", 100*offer.Share)
	case newversion.Installing:
		return "Installing " + name, "Your games go on running."
	case newversion.Installed:
		return name + " is installed", "Close Porthole and open it again to use it."
	default:
		firstLine, _, _ := strings.Cut(offer.Notes, "\n")
		return name + " is out", plain.Shorten(firstLine, 200)
	}
}

func (b *Version) showNotes() {
	const mostLetters = 5000 // Fyne lays out all of a text, also what is scrolled out of sight
	b.tools.ShowDialog(&dialog.Dialog{
		Title: "New in Porthole " + b.offer.Version,
		Body:  []kit.Object{kit.Body.Wrap(plain.Shorten(b.offer.Notes, mostLetters))},
		Width: 560,
		Yes:   "Close",
	})
}
