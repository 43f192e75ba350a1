// Package tlopo describes The Legend of Pirates Online.
package tlopo

import (
	"image/color"

	login "porthole/auth/tlopo"
	"porthole/games"
	"porthole/internal/home"
)

// Kind is The Legend of Pirates Online, and any server that speaks its protocol.
var Kind = &games.Kind{
	Protocol: "tlopo",
	Title:    "Pirates Online",
	Official: games.Addresses{API: "https://api.tlopo.com", Download: "https://download.tlopo.com"},
	// The older API document still names it.
	Abandoned: "piratesonline.co",
	Scheme:    "https",
	Links: []games.Link{
		{Label: "Sign up", URL: "https://tlopo.com/"},
		{Label: "Forgot password", URL: "https://tlopo.com/account/"},
		{Label: "Status page", URL: "https://tlopo.com/"},
	},
	Accent:    color.NRGBA{R: 0xa3, G: 0x62, B: 0x08, A: 0xff},
	Art:       "sea",
	Variables: []string{"TLOPO_*"},
	Windows:   games.WindowsBuild{Folders: []string{"Program Files/TLOPO", "Program Files (x86)/TLOPO"}, Program: "tlopo.exe"},
	Build:     build,
}

func build(g *games.Game, s games.Site) {
	g.Executables = programs(g.Platform)
	g.ScreenshotsDir = "screenshots"
	g.PlayersFiles = []string{"*options.txt", g.ScreenshotsDir}
	g.LoginVariables = []string{"TLOPO_GAMESERVER", "TLOPO_PLAYCOOKIE", "TLOPO_DIST"}
	g.OfficialDirs = officialDirs(g.Platform)
	if s.Download != "" {
		g.Files = source{Site: s, platform: g.Platform, hasCommand: len(g.Command) > 0}
	}
	if s.API != "" {
		g.Flow = login.Flow{Client: s.Client, API: s.API}
		g.Feeds = feeds(s)
	}
}

// programs are the game's executable when the manifest names none, the likeliest first.
func programs(platform games.Platform) []string {
	switch platform {
	case games.Windows:
		return []string{"tlopo.exe"}
	case games.MacOS:
		return []string{"The Legend of Pirates Online", "tlopo"}
	default:
		return []string{"tlopo"}
	}
}

func officialDirs(platform games.Platform) []string {
	switch platform {
	case games.Windows:
		return home.InProgramFiles("TLOPO")
	case games.MacOS:
		return []string{home.Expand("~/Library/Application Support/The Legend of Pirates Online/Game")}
	default:
		return nil
	}
}
