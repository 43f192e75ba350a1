package gui

import (
	"maps"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// The activityBar shows all work in progress, from every tab.
type activityBar struct {
	w     *window
	root  kit.Object
	row   *fyne.Container
	chips map[*attempt]*chip
}

type chip struct {
	root   kit.Object
	dot    *kit.Box
	state  *kit.Text
	button *kit.Button
}

func newActivityBar(w *window) *activityBar {
	b := &activityBar{w: w, row: kit.Flow(6), chips: map[*attempt]*chip{}}
	b.root = kit.Stack(kit.NewBox(kit.Surface, 0), kit.Column(0, kit.Rule(), kit.Capped(118, kit.Pad(8, 16, b.row))))
	return b
}

func newChip(a *attempt) *chip {
	c := &chip{dot: kit.NewBox(kit.Good, 5), state: kit.Small.Label(""), button: kit.Quiet.New("", nil)}
	who := kit.Caption.In(kit.Ink).Label(strings.TrimPrefix(plain.Shorten(a.label(), 20)+" · "+plain.Shorten(a.game.Name, 20), " · "))
	line := kit.Row(10, kit.Sized(10, 10, c.dot), kit.Column(0, who, c.state), c.button)
	c.root = kit.Stack(kit.NewBox(kit.Page, 10), kit.Pad(4, 10, line))
	return c
}

func (b *activityBar) draw() {
	maps.DeleteFunc(b.chips, func(a *attempt, _ *chip) bool { return !slices.Contains(b.w.attempts, a) })
	b.row.Objects = nil
	for _, a := range b.w.attempts {
		if b.chips[a] == nil {
			b.chips[a] = newChip(a)
		}
		b.chips[a].draw(a)
		b.row.Objects = append(b.row.Objects, b.chips[a].root)
	}
	kit.ShowIf(len(b.chips) > 0, b.root)
}

func (c *chip) draw(a *attempt) {
	words, colour := a.state.Describe(time.Now()), kit.Caution
	switch a.state.Stage {
	case games.Running:
		colour = kit.Good
	case games.Ended:
		words, colour = "Needs a look", kit.Bad
	default:
	}
	c.state.Set(words)
	c.dot.SetFill(colour)
	label, deed := a.action()
	c.button.SetText(label)
	c.button.OnTap = deed
}
