// Package ttr describes Toontown Rewritten.
package ttr

import (
	"cmp"
	"image/color"
	"path/filepath"

	login "porthole/auth/ttr"
	"porthole/games"
	"porthole/games/ttr/internal/localapi"
	"porthole/internal/home"
	"porthole/internal/packs"
)

// Kind is Toontown Rewritten, and any server that speaks its protocol.
var Kind = &games.Kind{
	Protocol: "ttr",
	Title:    "Toontown Rewritten",
	Official: games.Addresses{
		API:      "https://www.toontownrewritten.com/api",
		CDN:      "https://cdn.toontownrewritten.com",
		Download: "https://download.toontownrewritten.com/patches",
		Portrait: "https://rendition.toontownrewritten.com",
	},
	Scheme: "https",
	Links: []games.Link{
		{Label: "Sign up", URL: "https://www.toontownrewritten.com/"},
		{Label: "Forgot password", URL: "https://www.toontownrewritten.com/"},
		{Label: "Status page", URL: "https://www.toontownrewritten.com/"},
	},
	Accent:    color.NRGBA{R: 0x1b, G: 0x6f, B: 0xd6, A: 0xff},
	Art:       "town",
	Variables: []string{"TTR_*"},
	Build:     build,
}

// flatMacProgram is the Mac game as one file, which manifests list beside its bundle.
const flatMacProgram = "Toontown Rewritten"

var executables = map[games.Platform][]string{
	games.Windows: {"TTREngine64.exe", "TTREngine.exe"},
	games.Linux:   {"TTREngine"},
	games.MacOS:   {"Toontown Rewritten.app/Contents/MacOS/TTREngine", flatMacProgram},
}

func build(g *games.Game, s games.Site) {
	g.Executables = executables[g.Platform]
	// The engine has been seen to quit at once, with status 0, when a library that it does not expect is preloaded.
	g.Withheld = []string{"LD_PRELOAD"}
	if s.CDN != "" {
		g.Files = source{Site: s, platform: g.Platform}
	}
	g.PacksDir = "resources"
	g.ScreenshotsDir = "screenshots"
	g.PlayersFiles = []string{"settings.json", g.PacksDir, packs.DisabledDir, g.ScreenshotsDir} // never logs, which hold a login's token
	g.LoginVariables = []string{"TTR_GAMESERVER", "TTR_PLAYCOOKIE"}
	g.OfficialDirs = []string{officialDir(g.Platform)}
	g.Companion = localapi.Source{FirstPort: cmp.Or(s.CompanionPort, localapi.UsualFirstPort), Client: s.Client, Portraits: s.Portrait}
	if s.API != "" {
		g.Flow = login.Flow{Client: s.Client, API: s.API}
		g.Feeds = feeds(s)
	}
}

func officialDir(platform games.Platform) string {
	switch platform {
	case games.Windows:
		return filepath.Join(home.Folder("ProgramFiles(x86)", `C:\Program Files (x86)`), "Toontown Rewritten")
	case games.MacOS:
		return home.Expand("~/Library/Application Support/Toontown Rewritten")
	default:
		return home.Expand("~/.var/app/com.toontownrewritten.Launcher/data")
	}
}
