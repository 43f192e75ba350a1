package gametab

import (
	"strings"

	"porthole/gui/internal/accountlist"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

// This file is the dialogs that save, rename and remove a group.

func (m rowMenus) askForGroupName(users []string) {
	game := m.game()
	name := kit.NewField("Such as: The family", "")
	replaces := kit.Small.In(kit.Caution).Wrap("There is a group of that name already. Saving replaces it.")
	replaces.Hide()
	takesShortcuts := newFormerNameWarning()
	name.OnChanged = func(string) {
		kit.ShowIf(game.Group(parts.Typed(name)) != nil, replaces)
		showIfFormerName(takesShortcuts, game, parts.Typed(name), "")
		m.tools.Redraw()
	}
	m.tools.ShowDialog(&dialog.Dialog{
		Title: "Save as a group",
		About: strings.Join(accountlist.Labels(game, users), ", "),
		Body:  []kit.Object{kit.Labelled("The group's name", name), replaces, takesShortcuts},
		Yes:   "Save",
		No:    "Cancel",
		Ready: func() bool { return parts.Typed(name) != "" },
		OnYes: func() { m.accounts.SetGroup(parts.Typed(name), users) },
	})
}

func (m rowMenus) askForNewGroupName(group string) {
	game := m.game()
	name := kit.NewField("", group)
	isTaken := func() bool {
		return game.Group(parts.Typed(name)) != nil && !strings.EqualFold(parts.Typed(name), group)
	}
	taken := kit.Small.In(kit.Bad).Wrap("Another group has that name.")
	taken.Hide()
	takesShortcuts := newFormerNameWarning()
	name.OnChanged = func(string) {
		kit.ShowIf(isTaken(), taken)
		showIfFormerName(takesShortcuts, game, parts.Typed(name), group)
		m.tools.Redraw()
	}
	note := kit.Small.Wrap("Its shortcuts will go on working.")
	m.tools.ShowDialog(&dialog.Dialog{
		Title: "Rename the group",
		About: strings.Join(accountlist.Labels(game, game.Group(group)), ", "),
		Body:  []kit.Object{kit.Labelled("The group's name", name), taken, takesShortcuts, note},
		Yes:   "Save",
		No:    "Cancel",
		Ready: func() bool { return parts.Typed(name) != "" && !isTaken() },
		OnYes: func() { m.accounts.RenameGroup(group, parts.Typed(name)) },
	})
}

func newFormerNameWarning() kit.Object {
	warning := kit.Small.In(kit.Caution).Wrap("Another group used to have that name. Shortcuts with that name will play this one instead.")
	warning.Hide()
	return warning
}

// showIfFormerName shows the warning if name is a former one of any group but own.
func showIfFormerName(warning kit.Object, game model.Game, name, own string) {
	holder, isKnown := game.FindGroup(name)
	kit.ShowIf(isKnown && game.Group(name) == nil && holder.Name != own, warning)
}

func (m rowMenus) confirmRemovingGroup(name string) {
	remove := func() { m.accounts.SetGroup(name, nil) }
	const text = "Its accounts stay remembered. If you have made a shortcut to the group, that will stop working."
	question := dialog.Confirmation("Remove the group "+plain.Line(name)+"?", text, "Remove", remove)
	m.mentionSteam(question, model.Shortcut{Group: name})
	m.tools.ShowDialog(question)
}
