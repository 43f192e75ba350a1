// Package activity is the bar at the bottom of the window, which shows all work in progress from every tab.
package activity

import (
	"strings"

	"fyne.io/fyne/v2"

	"porthole/games"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

// Attempts are what the bar's buttons act on.
type Attempts interface {
	Cancel(model.AttemptID)
	Stop(model.AttemptID)
	Dismiss(model.AttemptID)
}

// Bar has a chip for each attempt.
type Bar struct {
	Root kit.Object

	attempts   Attempts
	showGame   func(id string)
	showDialog func(*dialog.Dialog)
	row        *fyne.Container
	chips      map[model.AttemptID]*chip
}

type chip struct {
	root       kit.Object
	dot        *kit.Box
	who, state *kit.Text
	button     *kit.Button
}

// New returns an empty bar.
func New(attempts Attempts, showGame func(id string), showDialog func(*dialog.Dialog)) *Bar {
	b := &Bar{attempts: attempts, showGame: showGame, showDialog: showDialog, row: kit.Flow(6)}
	b.Root = kit.Stack(kit.NewBox(kit.Surface, 0), kit.Column(0, kit.Rule(), kit.Capped(118, kit.Pad(8, 16, b.row))))
	return b
}

func newChip() *chip {
	c := &chip{
		dot:    kit.NewBox(kit.Good, 5),
		who:    kit.Caption.In(kit.Ink).Label(""),
		state:  kit.Small.Label(""),
		button: kit.Quiet.New("", nil),
	}
	line := kit.Row(10, kit.Sized(10, 10, c.dot), kit.Column(0, c.who, c.state), c.button)
	c.root = kit.Stack(kit.NewBox(kit.Page, 10), kit.Pad(4, 10, line))
	return c
}

// Draw shows the attempts. currentGame is the id of the game whose tab is in sight, or "".
func (b *Bar) Draw(attempts []model.Attempt, currentGame string) {
	previous := b.chips
	b.chips = map[model.AttemptID]*chip{}
	b.row.Objects = nil
	for _, attempt := range attempts {
		c := previous[attempt.ID]
		if c == nil {
			c = newChip()
		}
		c.draw(attempt)
		label, action := b.buttonOf(attempt, currentGame)
		c.button.SetText(label)
		c.button.OnTap = action
		b.chips[attempt.ID] = c
		b.row.Objects = append(b.row.Objects, c.root)
	}
	kit.ShowIf(len(attempts) > 0, b.Root)
}

func (c *chip) draw(attempt model.Attempt) {
	who := plain.Shorten(attempt.GameName, 20)
	if attempt.User != "" {
		who = shortLabel(attempt) + " · " + who
	}
	c.who.Set(who)
	switch attempt.Stage {
	case games.Running:
		c.dot.SetFill(kit.Good)
		c.state.Set(attempt.Summary)
	case games.Ended:
		c.dot.SetFill(kit.Bad)
		c.state.Set("Needs a look")
	default:
		c.dot.SetFill(kit.Caution)
		c.state.Set(attempt.Summary)
	}
}

// shortLabel keeps the user name at the end of a label, which is there to tell two accounts apart.
func shortLabel(attempt model.Attempt) string {
	if name, hasUser := strings.CutSuffix(attempt.Label, " ("+attempt.User+")"); hasUser {
		return plain.Shorten(name, 20) + " (" + plain.Shorten(attempt.User, 20) + ")"
	}
	return plain.Shorten(attempt.Label, 20)
}

// buttonOf returns the words and the action of an attempt's one button.
func (b *Bar) buttonOf(attempt model.Attempt, currentGame string) (string, func()) {
	switch {
	case attempt.Stage == games.Asking && attempt.Game != currentGame:
		return "Answer", func() { b.showGame(attempt.Game) }
	case attempt.Stage == games.Running:
		return "Stop", func() { b.confirmStop(attempt) }
	case attempt.Stage == games.Ended:
		return "Show", func() {
			b.attempts.Dismiss(attempt.ID)
			b.showGame(attempt.Game)
		}
	}
	return attempt.CancelLabel(), func() { b.attempts.Cancel(attempt.ID) }
}

func (b *Bar) confirmStop(attempt model.Attempt) {
	title := "Stop " + attempt.Label + "'s game?"
	stop := func() { b.attempts.Stop(attempt.ID) }
	b.showDialog(dialog.Confirmation(title, "It will close at once, wherever they are in it.", "Stop the game", stop))
}
