package gametab

import (
	"porthole/gui/internal/model"
	"porthole/gui/kit"
)

// A progressCard shows how one attempt is getting on: its update, its login, or its place in the queue.
type progressCard struct {
	root          kit.Object
	title, detail *kit.Text
	bar           *kit.Bar
	button        *kit.Button
	shown         model.AttemptID
}

func newProgressCard(cancel func(model.AttemptID)) *progressCard {
	c := &progressCard{title: kit.Strong.Clip(""), detail: kit.Small.Wrap(""), bar: kit.NewBar(0)}
	c.button = kit.Quiet.New("", func() { cancel(c.shown) })
	c.root = kit.Card(kit.AccentWash, 12, kit.Column(6, kit.Row(4, kit.Fill(c.title), c.button), c.bar, c.detail))
	return c
}

func (c *progressCard) draw(attempt model.Attempt) {
	c.shown = attempt.ID
	c.title.Set(attempt.Title)
	c.detail.Set(attempt.Detail)
	c.bar.Set(attempt.Share)
	kit.ShowIf(attempt.HasShare, c.bar)
	c.button.SetText(attempt.CancelLabel())
}
