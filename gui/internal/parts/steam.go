package parts

import (
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
)

// SteamAction adds an entry to Steam's library, or removes one.
type SteamAction func(plays model.Shortcut, done func(outcome string, err error))

// On returns what a button or a menu's item does: it carries the action out, and shows how that goes.
func (action SteamAction) On(tools Tools, plays model.Shortcut) func() {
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
