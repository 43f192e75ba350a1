package gametab

import (
	"porthole/games"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
)

// A progressCard shows how one attempt is getting on: its update, its login, or its place in the queue.
type progressCard struct {
	root               kit.Object
	who, title, detail *kit.Text
	whoRow             kit.Object
	bar                *kit.Bar
	button             *kit.Button
	shown              model.AttemptID
}

func newProgressCard(cancel func(model.AttemptID)) *progressCard {
	c := &progressCard{who: kit.Caption.Clip(""), title: kit.Strong.Clip(""), detail: kit.Small.Wrap(""), bar: kit.NewBar(0)}
	c.button = kit.Quiet.New("", func() { cancel(c.shown) })
	c.whoRow = kit.Column(0, c.who)
	heading := kit.Row(4, kit.Fill(kit.Column(0, c.whoRow, c.title)), c.button)
	c.root = kit.Card(kit.AccentWash, 12, kit.Column(6, heading, c.bar, c.detail))
	return c
}

// draw is told by needsName that it is not plain whose attempt this is.
func (c *progressCard) draw(attempt model.Attempt, needsName bool) {
	c.shown = attempt.ID
	c.title.Set(attempt.Title)
	c.detail.Set(attempt.Detail)
	c.who.Set(attempt.Label)
	kit.ShowIf(needsName && attempt.Label != "" && attempt.Stage != games.Updating, c.whoRow) // an update is for all who wait on it
	c.bar.Set(attempt.Share)
	kit.ShowIf(attempt.HasShare, c.bar)
	c.button.SetText(attempt.CancelLabel())
}
