//go:build screenshots

package e2e

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// scroll turns the mouse's wheel down over the left of the tab.
func (s studio) scroll(notches string) {
	s.onWindow("mousemove", "--window", "%1", "300", "400", "click", "--repeat", notches, "--delay", "10", "5")
	s.pause()
}

func oneToon(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour})
	s.box.SetOptions(sandbox.Options{Yesmen: 600})
	s.must(s.desk.StartKeyring())
	s.remember("alice")
	s.window()
	s.shoot("60-companion-offer")
	s.click(showMyToonsX, showMyToonsY, 1)
	s.awaitPortraits(1)
	s.pause()
	s.shoot("61-one-toon")

	s.box.SetOptions(sandbox.Options{Yesmen: 700})
	s.await("a second answer", func() bool { return len(s.box.Requests("/invasions")) > 1 })
	s.shootBetween("62-time-left", func() { s.scroll("9") }, func() {})
	s.stopGames()
	s.pause()
	s.shoot("63-last-toon")
}

func sixToons(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour})
	s.box.SetOptions(sandbox.Options{Yesmen: 600})
	// One toon has no portrait.
	s.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if strings.HasPrefix(req.URL.Path, "/render/03") {
			next = http.NotFoundHandler()
		}
		next.ServeHTTP(w, req)
	})
	s.configure("ttr", func(g *config.Game) { g.Companion = config.On })
	s.must(s.desk.StartKeyring())
	s.remember(sixUsers...)
	s.window()
	s.awaitPortraits(len(sixUsers))
	s.pause()
	s.shoot("64-six-toons")
	s.click(560, 216, 1)
	s.shoot("65-small-cards")
	s.click(560, 216, 1)
	s.onWindow("windowmove", "%1", "0", "0")
	s.shootAt("64-six-toons", screenshotSize{"largest", "1280", "800"}, func() {})
}

func gamesWithoutToons(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour})
	s.configure("ttr", func(g *config.Game) {
		g.Companion = config.On
		g.Watch = []string{"Paperweight"}
	})
	s.must(s.desk.StartKeyring())
	s.remember("shy", "quiet")
	s.window()
	s.pause()
	s.pause()
	s.shoot("66-no-toons")
	s.click(545, 404, 1)
	s.shoot("67-alerts")
	s.press("<Escape>")
	s.click(850, 520, 1)
	s.shoot("68-toon-settings")
}
