package parts

import (
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
)

// Steam changes a game's entries in Steam's library.
type Steam interface {
	AddToSteam(plays model.Shortcut, done func(outcome string, err error))
	RemoveFromSteam(plays model.Shortcut, done func(outcome string, err error))
}

// SteamAction is a button, or a menu's item, that changes Steam's library.
type SteamAction struct {
	Label string
	// Applies says that it is to be offered.
	Applies bool
	Do      func()
}

// SteamActions returns all that could be done about one of a game's shortcuts, always in the same order.
func SteamActions(tools Tools, steam Steam, game model.Game, plays model.Shortcut) []SteamAction {
	choices := game.Steam[plays]
	add := changeSteam(tools, steam.AddToSteam, plays)
	return []SteamAction{
		{Label: "Add to Steam", Applies: choices.CanAdd, Do: add},
		{Label: "Update in Steam", Applies: choices.CanUpdate, Do: add},
		{Label: "Remove from Steam", Applies: choices.CanRemove, Do: changeSteam(tools, steam.RemoveFromSteam, plays)},
	}
}

// changeSteam returns what a button or a menu's item does: it calls one of Steam's methods, and shows how that goes.
func changeSteam(tools Tools, action func(model.Shortcut, func(outcome string, err error)), plays model.Shortcut) func() {
	return func() {
		working := &dialog.Dialog{Title: "Steam", Body: []kit.Object{kit.Body.Wrap("Changing your library…")}, No: "Hide"}
		tools.ShowDialog(working)
		action(plays, func(outcome string, err error) {
			working.Close(nil)
			TellIfFailed(tools, "There is a problem with Steam")(err)
			if err == nil {
				tools.ShowDialog(dialog.Message("Steam", outcome))
			}
		})
	}
}
