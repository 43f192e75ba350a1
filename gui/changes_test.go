package gui

import (
	"net/url"
	"strings"
	"testing"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// changeEntry returns once a change to a game's entry has been saved and drawn.
func (r *rig) changeEntry(id string, change func(*config.Game)) {
	r.Helper()
	r.w.model.Tab(id).Entry.Change(change)
	r.reload()
}

// wantShownNow is see for what must be there without any waiting.
func (r *rig) wantShownNow(text, when string) {
	r.Helper()
	if !strings.Contains(r.screen(), text) {
		r.Fatalf("%q is gone %s. The window shows:\n%s", text, when, r.screen())
	}
}

func TestUpToDateOutlastsAnUnrelatedSetting(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3})
	r.tap("Install now")
	r.see("Up to date")
	r.see("The game is ready.")
	for key, change := range map[string]func(*config.Game){
		"alerts":      func(g *config.Game) { g.Alerts = true },
		"watch":       func(g *config.Game) { g.Watch = []string{"Yesman"} },
		"companion":   func(g *config.Game) { g.Companion = config.On },
		"auto_update": func(g *config.Game) { g.AutoUpdate = config.Off },
		"note":        func(g *config.Game) { g.Note = "Homework first" },
	} {
		r.changeEntry("ttr", change)
		r.wantShownNow("Up to date", "after a change of "+key)
		r.wantShownNow("The game is ready.", "after a change of "+key)
	}
	r.changeEntry("ttr", func(g *config.Game) { g.Args = config.Words{Line: "--windowed"} })
	r.wantShownNow("Up to date", "after a change of args")
	r.changeSettings(func(s *config.Settings) { s.Proxy = "none" })
	r.wantShownNow("Up to date", "after a change of proxy")
}

func TestUpToDateGoesWithTheFolderTheBuildOrTheAddresses(t *testing.T) {
	for key, change := range map[string]func(*config.Game){
		"dir":      func(g *config.Game) { g.Dir = t.TempDir() },
		"platform": func(g *config.Game) { g.Platform = "windows" },
		"cdn_url":  func(g *config.Game) { g.CDNURL += "/elsewhere" },
	} {
		t.Run(key, func(t *testing.T) {
			r := newRig(t, sandbox.Setup{ArchiveSize: 20e3})
			r.tap("Install now")
			r.see("Up to date")
			r.changeEntry("ttr", change)
			r.seeNo("Up to date")
			r.seeNo("The game is ready.")
		})
	}
}

func TestAnUpdateOfTheOldFolderSaysNothingOfTheNew(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3})
	release := r.holdServer()
	r.tap("Install now")
	r.see("Checking")
	r.changeEntry("ttr", func(g *config.Game) { g.Dir = t.TempDir() })
	release()
	r.idle()
	r.see("Not installed yet")
}

func TestTheOperatorStaysSignedInUntilTheServerChanges(t *testing.T) {
	r := newOperatorsRig(t)
	r.changeEntry("console", func(g *config.Game) { g.Note = "Ask Sam before a shutdown" })
	r.wantShownNow("[Sign out]", "after a change of note")
	r.changeEntry("console", func(g *config.Game) { g.APIURL += "/elsewhere" })
	r.see("[Sign in]")
}

func TestABanTakesADateWithoutATime(t *testing.T) {
	r := newOperatorsRig(t)
	r.tap("Ban an account")
	r.press("bob2", "<Tab>", "2999-01-02", "<Return>")
	r.see("bob2 will be banned from Practice console until 2999-01-02 00:00:00 (the start of that day), the server's local time.")
	r.tap("Ban")
	r.see("Banned bob2 until 2999-01-02 00:00:00")
	r.wantOnlyOrder("/ban-account", url.Values{"account_name": {"bob2"}, "expiration": {"2999-01-02 00:00:00"}})
}
