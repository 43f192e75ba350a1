// Package tlopo describes The Legend of Pirates Online.
package tlopo

import (
	"image/color"

	login "porthole/auth/tlopo"
	"porthole/games"
)

// Kind is The Legend of Pirates Online, and any server that speaks its protocol.
var Kind = &games.Kind{
	Protocol: "tlopo",
	Title:    "Pirates Online",
	Official: games.Addresses{API: "https://api.tlopo.com", Download: "https://download.tlopo.com"},
	Scheme:   "https",
	Links: []games.Link{
		{Label: "Account help", URL: "https://tlopo.com/account/"},
	},
	Accent:    color.NRGBA{R: 0xa3, G: 0x62, B: 0x08, A: 0xff},
	Art:       "sea",
	Variables: []string{"TLOPO_*"},
	Build:     build,
}

func build(g *games.Game, s games.Site) {
	g.Executables = []string{"tlopo"}
	if g.Platform == games.Windows {
		g.Executables = []string{"tlopo.exe"}
	}
	if s.API != "" {
		g.Flow = login.Flow{Client: s.Client, API: s.API}
	}
}
