package steam

import (
	"os"
	"slices"
	"strings"
)

// StartedThisProcess reports whether Steam started this process or one of its ancestors.
func StartedThisProcess() bool {
	// SteamAppId is not asked, because Steam sets it to 0 for a shortcut. Nor is SteamDeck, which names a kind of computer.
	for _, variable := range []string{"SteamGameId", "SteamOverlayGameId", "SteamClientLaunch"} {
		if value := os.Getenv(variable); value != "" && value != "0" {
			return true
		}
	}
	return isGameMode()
}

// isGameMode reports whether this is the session of a Steam Deck in which Steam starts every program.
func isGameMode() bool {
	desktops := os.Getenv("XDG_CURRENT_DESKTOP") + ":" + os.Getenv("XDG_SESSION_DESKTOP")
	return slices.Contains(strings.Split(strings.ToLower(desktops), ":"), "gamescope")
}
