// Package clash describes Corporate Clash.
package clash

import (
	"image/color"
	"os"
	"path/filepath"
	"runtime"

	login "porthole/auth/clash"
	"porthole/games"
	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/install/wine/helpers"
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
	Variables: variables,
	Windows: games.WindowsBuild{
		Folders: []string{
			"users/*/AppData/Local/Corporate Clash",
			"users/*/Local Settings/Application Data/Corporate Clash", // where an older Wine has AppData/Local
			"Program Files/Corporate Clash",
			"Program Files (x86)/Corporate Clash",
		},
		Program:   windowsProgram,
		Launchers: []string{"new_launcher.exe", "TTCCLauncher.exe"},
	},
	Build: build,
}

var variables = []string{"TT_GAMESERVER", "TT_PLAYCOOKIE", "LAUNCHER_USER", "REALM"}

const (
	macFolder      = "~/Library/Application Support/Corporate Clash"
	windowsProgram = "CorporateClash.exe"
	macProgram     = "CorporateClash.app/Contents/MacOS/corporateclash"
)

func build(g *games.Game, s games.Site) {
	// Clash's rules let other launchers use only the APIs that it lists, and the one for updates is not listed.
	g.FilesNote = "Install and update this game with its official launcher."
	g.PacksDir = "resources/contentpacks"
	g.ScreenshotsDir = "screenshots"
	g.LoginVariables = variables
	macDir, windowsDir := g.Dir, g.Dir
	if !s.Portable && !g.DirChosen {
		macDir = home.Expand(macFolder)
		windowsDir = officialWindowsDir()
	}
	// A Mac that has only the Windows game goes on running that under Wine.
	onlyWindowsGame := !disk.IsFileIn(macDir, macProgram) && disk.IsFileIn(windowsDir, windowsProgram)
	if g.Platform == games.MacOS && !onlyWindowsGame {
		g.Dir = macDir
		g.Executables = []string{macProgram}
		g.OfficialDirs = []string{home.Expand(macFolder)}
		g.LauncherApps = []string{"/Applications/Corporate*Clash*.app", home.Expand("~/Applications/Corporate*Clash*.app")}
	} else {
		g.Dir = windowsDir
		g.Executables = []string{windowsProgram}
		if runtime.GOOS != "windows" && len(g.Command) == 0 && !s.WrapperChosen {
			g.Wrapper = helpers.Find(g.Wrapper).Before("wine")
		}
		if runtime.GOOS == "windows" {
			g.OfficialDirs = append([]string{officialWindowsDir()}, home.InProgramFiles("Corporate Clash")...)
		}
	}
	// Where there is only one copy there is nothing to ask. Nothing is saved, so it is found again if it moves.
	offers := g.Offers(games.Options{})
	if len(offers) == 1 && disk.IsFileIn(offers[0].Dir, g.Executables[0]) {
		g.Dir = offers[0].Dir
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
