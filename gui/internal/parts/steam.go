package parts

import "porthole/gui/internal/dialog"

// TellOfSteam returns a function that shows how a change to Steam's library went.
func TellOfSteam(tools Tools) func(outcome string, err error) {
	return func(outcome string, err error) {
		TellIfFailed(tools, "Steam's library was not changed")(err)
		if err == nil {
			tools.ShowDialog(dialog.Message("Steam", outcome))
		}
	}
}
