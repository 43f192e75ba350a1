// Package clash describes Corporate Clash.
package clash

import (
	"image/color"
	"os"
	"path/filepath"
	"runtime"

	login "porthole/auth/clash"
	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/home"
)

// Kind is Corporate Clash.
var Kind = &games.Kind{
	Protocol: "clash",
	Title:    "Corporate Clash",
	Official: games.Addresses{API: "https://corporateclash.net/api"},
	Scheme:   "https",
	Links: []games.Link{
		{Label: "Sign up", URL: "https://corporateclash.net/"},
		{Label: "Forgot password", URL: "https://corporateclash.net/"},
		{Label: "Status page", URL: "https://corporateclash.net/"},
	},
	Accent:    color.NRGBA{R: 0x0b, G: 0x7d, B: 0x72, A: 0xff},
	Art:       "city",
	Variables: []string{"TT_GAMESERVER", "TT_PLAYCOOKIE", "LAUNCHER_USER", "REALM"},
	Build:     build,
}

const (
	windowsProgram = "CorporateClash.exe"
	macProgram     = "CorporateClash.app/Contents/MacOS/corporateclash"
)

func build(g *games.Game, s games.Site) {
	// Clash's rules let other launchers use only the APIs that it lists, and the one for updates is not listed.
	g.FilesNote = "Install and update this game with its official launcher."
	macDir, windowsDir := g.Dir, g.Dir
	if !s.Portable && !g.DirChosen {
		macDir = home.Expand("~/Library/Application Support/Corporate Clash")
		windowsDir = officialWindowsDir()
	}
	// A Mac that has only the Windows game goes on running that under Wine.
	onlyWindowsGame := !config.IsFileIn(macDir, macProgram) && config.IsFileIn(windowsDir, windowsProgram)
	if g.Platform == games.MacOS && !onlyWindowsGame {
		g.Dir = macDir
		g.Executables = []string{macProgram}
	} else {
		g.Dir = windowsDir
		g.Executables = []string{windowsProgram}
		if runtime.GOOS != "windows" && len(g.Command) == 0 && !s.WrapperChosen {
			g.Wrapper = []string{"wine"}
		}
	}
	if s.API != "" {
		g.Flow = login.Flow{Client: s.Client, API: s.API, InstallID: s.InstallID}
		g.Feeds = feeds(s)
	}
}

func officialWindowsDir() string {
	if runtime.GOOS == "windows" {
		return filepath.Join(home.Folder("LOCALAPPDATA", home.Expand("~/AppData/Local")), "Corporate Clash")
	}
	prefix := home.Folder("WINEPREFIX", home.Expand("~/.wine"))
	return filepath.Join(prefix, "drive_c", "users", os.Getenv("USER"), "AppData", "Local", "Corporate Clash")
}
