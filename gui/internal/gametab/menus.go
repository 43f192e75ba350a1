package gametab

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"porthole/gui/internal/accountlist"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

type accounts interface {
	Rename(user, nickname string)
	Move(user string, step int, done func())
	SetGroup(name string, users []string)
	Forget(user string, done func(error))
}

type shortcuts interface {
	parts.Steam
	AddToDesktop(plays model.Shortcut, done func(fileName string, err error))
}

// rowMenus are the menus of the list's rows, and the dialogs that they open.
type rowMenus struct {
	tools     parts.Tools
	accounts  accounts
	shortcuts shortcuts
	game      func() model.Game

	changePassword func(user string)
	move           func(user string, step int)
	forgotten      func(user string)
}

func (m rowMenus) of(key accountlist.Key) []*fyne.MenuItem {
	game := m.game()
	plays := model.Shortcut{User: key.User, Group: key.Group}
	shortcuts := []*fyne.MenuItem{fyne.NewMenuItem("Make a shortcut", func() { m.makeShortcut(plays) })}
	if game.CanAddToSteam {
		shortcuts = append(shortcuts,
			fyne.NewMenuItem("Add to Steam", parts.ChangeSteam(m.tools, m.shortcuts.AddToSteam, plays)),
			fyne.NewMenuItem("Remove from Steam", parts.ChangeSteam(m.tools, m.shortcuts.RemoveFromSteam, plays)),
		)
	}
	if key.Group != "" {
		return append(shortcuts, fyne.NewMenuItem("Remove the group", func() { m.confirmRemovingGroup(key.Group) }))
	}
	user := key.User
	items := []*fyne.MenuItem{
		fyne.NewMenuItem("Rename", func() { m.askForNickname(user) }),
		fyne.NewMenuItem("Change password", func() { m.changePassword(user) }),
	}
	items = append(items, shortcuts...)
	place := slices.IndexFunc(game.Accounts, func(account model.Account) bool { return account.User == user })
	if place > 0 {
		items = append(items, fyne.NewMenuItem("Move up", func() { m.move(user, -1) }))
	}
	if place < len(game.Accounts)-1 {
		items = append(items, fyne.NewMenuItem("Move down", func() { m.move(user, 1) }))
	}
	return append(items, fyne.NewMenuItem("Forget", func() { m.confirmForgetting(user) }))
}

func (m rowMenus) askForNickname(user string) {
	game := m.game()
	account, _ := game.Account(user)
	nickname := kit.NewField(user, account.Nickname)
	m.tools.ShowDialog(&dialog.Dialog{
		Title: "Rename",
		About: user + " · " + game.Name,
		Body: []kit.Object{
			kit.Labelled("Nickname", nickname),
			kit.Small.Wrap("Only Porthole shows it. The name that logs in stays the same."),
		},
		Yes:   "Save",
		No:    "Cancel",
		OnYes: func() { m.accounts.Rename(user, nickname.Text) },
	})
}

func (m rowMenus) makeShortcut(plays model.Shortcut) {
	m.shortcuts.AddToDesktop(plays, func(fileName string, err error) {
		parts.TellIfFailed(m.tools, "The shortcut was not made")(err)
		if err == nil {
			words := "Open “" + fileName + "” to play with one click. It holds no password."
			m.tools.ShowDialog(dialog.Message("The shortcut is on your desktop", words))
		}
	})
}

func (m rowMenus) confirmForgetting(user string) {
	game := m.game()
	m.tools.ShowDialog(parts.ForgetDialog(game.Name, user, func() {
		m.accounts.Forget(user, func(err error) {
			parts.TellIfFailed(m.tools, user+" was not forgotten")(err)
			if err == nil {
				m.forgotten(user)
			}
		})
	}))
}

func (m rowMenus) askForGroupName(users []string) {
	game := m.game()
	name := kit.NewField("Such as: The family", "")
	replaces := kit.Small.In(kit.Caution).Wrap("There is a group of that name already. Saving replaces it.")
	replaces.Hide()
	name.OnChanged = func(string) {
		kit.ShowIf(game.Group(parts.Typed(name)) != nil, replaces)
		m.tools.Redraw()
	}
	m.tools.ShowDialog(&dialog.Dialog{
		Title: "Save as a group",
		About: strings.Join(accountlist.Labels(game, users), ", "),
		Body:  []kit.Object{kit.Labelled("The group's name", name), replaces},
		Yes:   "Save",
		No:    "Cancel",
		Ready: func() bool { return parts.Typed(name) != "" },
		OnYes: func() { m.accounts.SetGroup(parts.Typed(name), users) },
	})
}

func (m rowMenus) confirmRemovingGroup(name string) {
	remove := func() { m.accounts.SetGroup(name, nil) }
	const text = "Its accounts stay remembered. If you have made a shortcut to the group, that will stop working."
	m.tools.ShowDialog(dialog.Confirmation("Remove the group "+plain.Line(name)+"?", text, "Remove", remove))
}
