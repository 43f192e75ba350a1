package gui

import (
	"strings"
	"time"

	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// A progressCard shows how one attempt is getting on: its update, its login, or its place in the queue.
type progressCard struct {
	root          kit.Object
	title, detail *kit.Text
	bar           *kit.Bar
	button        *kit.Button
}

func newProgressCard() *progressCard {
	c := &progressCard{title: kit.Strong.Clip(""), detail: kit.Small.Wrap(""), bar: kit.NewBar(0), button: kit.Quiet.New("", nil)}
	c.root = kit.Card(kit.AccentWash, 12, kit.Column(6, kit.Row(4, kit.Fill(c.title), c.button), c.bar, c.detail))
	return c
}

// draw shows an attempt, or nothing for nil.
func (c *progressCard) draw(a *attempt) {
	if kit.ShowIf(a != nil, c.root); a == nil {
		return
	}
	title, detail, _ := strings.Cut(a.state.Describe(time.Now()), " · ")
	detail, share := plain.Sentence(detail), -1.0
	if s := a.state; s.Stage == games.Updating {
		detail, share = s.Progress.Detail("\n"), s.Progress.Share
	} else if s.Stage == games.Queued && s.Place.Position > 0 {
		share = 1 - float64(s.Place.Position)/float64(a.firstPlace+1)
	}
	c.title.Set(title)
	c.detail.Set(detail)
	c.bar.Set(share)
	kit.ShowIf(share >= 0, c.bar)
	label, deed := a.action()
	c.button.SetText(label)
	c.button.OnTap = deed
}
