package gui

import (
	"slices"
	"testing"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func TestFromTheOfferToAToonsCard(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("alice"))
	r.box.SetOptions(sandbox.Options{Yesmen: 1})
	r.tap("Districts")
	r.seeNo("[Now]")
	r.press("<Return>")
	r.see("Options > Gameplay > Miscellaneous > Companion App Support")
	r.tap("Show my toons")
	for _, text := range []string{
		"Dizzy   alice", "31/44 laff", "Elm Street, Daisy Gardens · Bubble Bay", "Throw 5, organic", "85 jellybeans, 4,200 in the bank",
		"Defeat 12 Yesmen   \n2 of 12\nInvading now in Wobble Woods", "Visit Postmaster Pip   go to The Parcel Shop, Oak Street",
		"Invasions\n[Choose alerts]\nYesman   Wobble Woods\n1 of 3,000\nFor Dizzy's task\nPaperweight", "Field offices\nWalrus Way",
		"(Dizzy alice: Playing now)",
	} {
		r.see(text)
	}
	r.seeNo("See your toons here")
	r.handed("Yesman invasion in Wobble Woods, for Dizzy's task")

	r.tap("News")
	r.must(r.launcher.Runs.Running()[0].Stop())
	r.see("(Dizzy alice: Played today")
	r.seeNo("[Now]")
	r.see("Noodle Nook")
	r.tap("Play as Dizzy")
	r.see("31/44 laff")
}

func TestNoThanksIsKeptAndGameSettingsUndoesIt(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	r.login("ttr", "shy", false)
	r.openForm("Game settings")
	r.tap("Save")
	r.formIsSaved()
	r.tap("No thanks")
	r.seeNo("See your toons here")
	r.see("Paperweight")
	r.reload()
	if got := r.entry("ttr").Companion; got != config.Off {
		t.Errorf("companion is %v", got)
	}

	r.openForm("Game settings")
	r.tap("Read my toons from the running game")
	r.tap("Save")
	r.see("You said No in the game   shy")
	r.tap("Ask again")
	r.see("Press OK in the game   shy")
}

func TestChoosingAlerts(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.tap("Invasions")
	r.w.native.Canvas().Focus(r.button("Choose alerts"))
	r.box.SetOptions(sandbox.Options{Invaded: true})
	r.w.model.Tab("ttr").Feeds.Retry()
	r.see("Stapler")
	r.press("<Return>") // the link has kept the keyboard
	r.tap("Invasions that help my toons' tasks")
	r.press(" Big Wig,paperweight , ", "<Return>")
	r.see("Paperweight   Bubble Bay\n1,840 of 3,000\nYou watch for this")
	entry := r.entry("ttr")
	if !slices.Equal(entry.Watch, []string{"Big Wig", "paperweight"}) || entry.TaskAlerts != config.Off || entry.Alerts {
		t.Errorf("the entry is %+v", entry)
	}

	r.tap("Pirates Online")
	r.openForm("Game settings")
	r.seeNo("toons")
	r.tap("All new fleets and invasions")
	r.tap("Save")
	r.formIsSaved()
	if entry := r.entry("tlopo"); !entry.Alerts || entry.TaskAlerts != config.Unset || entry.Companion != config.Unset {
		t.Errorf("the entry is %+v", entry)
	}
}

func TestSmallCards(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("alice", "bob"))
	r.w.model.Tab("ttr").Entry.Change(func(g *config.Game) { g.Companion = config.On })
	r.tickRow("alice")
	r.tickRow("bob")
	r.press("<Return>")
	r.see("Defeat 12 Level 3+ Lawbots")
	r.tap("Small cards")
	r.see("Dizzy\n31/44\nalice · Elm Street · Bubble Bay\nCaptain Noodle\n58/71")
	r.w.model.Tab("ttr").Accounts.Rename("alice", "Emma")
	r.see("Emma · Elm Street")
	r.restart()
	r.see("Captain Noodle\n58/71")
}
