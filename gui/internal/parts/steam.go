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

// ChangeSteam returns what a button or a menu's item does: it calls one of Steam's methods, and shows how that goes.
func ChangeSteam(tools Tools, action func(model.Shortcut, func(outcome string, err error)), plays model.Shortcut) func() {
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
