// Package hosted describes the kinds of server that people run themselves. None has a default
// host, files to install or a program of its own.
package hosted

import (
	"cmp"
	"image/color"

	"porthole/auth/mmoadmin"
	"porthole/auth/signal"
	"porthole/auth/tachyon"
	"porthole/games"
)

const tokenVariable = "PORTHOLE_TOKEN"

var variables = loginVariables(tokenVariable)

func loginVariables(token string) []string {
	return []string{token, "PORTHOLE_SERVER", "PORTHOLE_USER"}
}

// Signal is a Signal game server.
var Signal = &games.Kind{
	Protocol: "signal", Title: "Signal", Scheme: "https", Example: "https://play.example.org",
	Accent: color.NRGBA{R: 0x65, G: 0x4c, B: 0xd4, A: 0xff}, Art: "harbour", Variables: variables,
	Build: func(g *games.Game, s games.Site) {
		flow := signal.Flow{Client: s.Client, API: s.API, TokenVariable: cmp.Or(s.TokenVariable, tokenVariable)}
		g.Flow = flow
		g.Prober = flow
		g.Exclusive = true
		g.LoginVariables = loginVariables(flow.TokenVariable)
	},
}

// Tachyon is a Tachyon v1 lobby server.
var Tachyon = &games.Kind{
	Protocol: "tachyon", Title: "Tachyon", Scheme: "tls", Example: "tls://lobby.example.org:8202",
	Accent: color.NRGBA{R: 0xa8, G: 0x35, B: 0x9c, A: 0xff}, Art: "orbit", Variables: variables,
	Build: func(g *games.Game, s games.Site) {
		flow := tachyon.Flow{Client: s.Client, API: s.API, TokenVariable: cmp.Or(s.TokenVariable, tokenVariable), InstallID: s.InstallID}
		g.Flow = flow
		g.Prober = flow
		g.Exclusive = true
		g.LoginVariables = loginVariables(flow.TokenVariable)
		g.UserHint = "Email address"
	},
}

// Console is the operator's console of a Kyoril/mmo login server.
var Console = &games.Kind{
	Protocol: "mmo-admin", Title: "Operator's console", Scheme: "https", Example: "http://localhost:8090", NoGame: true,
	Accent: color.NRGBA{R: 0x3f, G: 0x62, B: 0x96, A: 0xff}, Art: "racks",
	Build: func(g *games.Game, s games.Site) {
		g.Console = &mmoadmin.Console{Client: s.Client, API: s.API}
		g.Prober = g.Console
	},
}
