package gametab

import (
	"slices"

	"fyne.io/fyne/v2"

	"porthole/games"
	"porthole/gui/internal/accountlist"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/names"
)

type accounts interface {
	Rename(user, nickname string)
	Move(user string, step int, done func())
	SetGroup(name string, users []string)
	RenameGroup(name, newName string)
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
	for _, action := range parts.SteamActions(m.tools, m.shortcuts, game, plays) {
		if action.Applies {
			shortcuts = append(shortcuts, fyne.NewMenuItem(action.Label, action.Do))
		}
	}
	if key.Group != "" {
		rename := fyne.NewMenuItem("Rename", func() { m.askForNewGroupName(key.Group) })
		remove := fyne.NewMenuItem("Remove the group", func() { m.confirmRemovingGroup(key.Group) })
		return slices.Concat([]*fyne.MenuItem{rename}, shortcuts, []*fyne.MenuItem{remove})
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
	withoutNickname := names.Of(user, "", account.Toon.Name).Name
	nickname := kit.NewField(withoutNickname, account.Nickname)
	m.tools.ShowDialog(&dialog.Dialog{
		Title: "Rename",
		About: account.Full + " · " + game.Name,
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
	account, _ := game.Account(user)
	question := parts.ForgetDialog(game.Name, account.Full, func() {
		m.accounts.Forget(user, func(err error) {
			parts.TellIfFailed(m.tools, account.Label+" was not forgotten")(err)
			if err == nil {
				m.forgotten(user)
			}
		})
	})
	if attempt, isPending := game.Pending(user); isPending && attempt.Stage == games.Queued {
		question.Body = append(question.Body, kit.Body.Wrap("It will also lose its place in line."))
	}
	m.mentionSteam(question, model.Shortcut{User: user})
	m.tools.ShowDialog(question)
}

// mentionSteam is for a question about taking a row away, and with it the menu that removes its entry from Steam.
func (m rowMenus) mentionSteam(question *dialog.Dialog, plays model.Shortcut) {
	if m.game().Steam[plays].CanRemove {
		const words = "It is in Steam too. To take it out of there, press Cancel and choose Remove from Steam first."
		question.Body = append(question.Body, kit.Small.Wrap(words))
	}
}
