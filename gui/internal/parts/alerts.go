package parts

import (
	"slices"
	"strings"

	"porthole/gui/internal/model"
	"porthole/gui/kit"
	"porthole/internal/config"
)

// AlertChoices is the part of a form in which the player chooses what to be notified of.
type AlertChoices struct {
	Root kit.Object

	before     config.Game
	tasks, all *kit.Button
	watch      *kit.Field
}

// NewAlertChoices returns the choices as a game's entry has them.
func NewAlertChoices(game model.Game) *AlertChoices {
	entry := game.Entry
	var events string
	if i := slices.IndexFunc(game.Live.Sections, func(section model.Section) bool { return section.HasAlerts }); i >= 0 {
		events = strings.ToLower(game.Live.Sections[i].Title)
	}
	c := &AlertChoices{
		before: entry,
		tasks:  kit.NewCheck("Invasions that help my toons' tasks", entry.TaskAlerts != config.Off, nil),
		all:    kit.NewCheck("All new "+events, entry.Alerts, nil),
		watch:  kit.NewField("As the list spells them, with commas between", strings.Join(entry.Watch, ", ")),
	}
	kit.ShowIf(game.Companion.Switch != "", c.tasks)
	c.Root = kit.Column(4, c.tasks, c.all, kit.Labelled("Those that have one of these names", c.watch))
	return c
}

// Change returns what puts into an entry the choices that the player has changed. Any goroutine may call that.
func (c *AlertChoices) Change() func(*config.Game) {
	after := c.before
	after.Alerts = c.all.Selected()
	if isOn := c.tasks.Selected(); isOn != (c.before.TaskAlerts != config.Off) {
		after.TaskAlerts = config.SwitchOf(isOn)
	}
	after.Watch = config.SplitNames(c.watch.Text)
	return config.Changes(c.before, after)
}
