package gui

import (
	"testing"
	"time"

	"porthole/auth/accounts"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func calling(user, nickname string) func(*rig) {
	return func(r *rig) { r.must(accounts.Open(r.home.State, r.ring).SetNickname("ttr", user, nickname)) }
}

func grouping(name string, users ...string) func(*rig) {
	return func(r *rig) { r.must(accounts.Open(r.home.State, r.ring).SetGroup("ttr", name, users)) }
}

func (r *rig) wantNobodyStarted() {
	r.Helper()
	if attempts := r.w.model.Snapshot().Attempts; attempts != nil {
		r.Errorf("it began %+v", attempts)
	}
}

func TestAnAccountGoesByItsToonsNameEverywhere(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("bob", "alice"), grouping("Us", "alice", "bob"))
	r.w.model.Tab("ttr").Entry.Change(func(g *config.Game) { g.Companion = config.On })
	r.reload()
	r.tap("Play as alice")
	r.see("(Dizzy alice: Playing now)")
	r.see("[Play as Dizzy]")
	r.see("(Us: Dizzy, bob)")
	r.see("Dizzy · Toontown Rewritten\nPlaying now")

	r.tap("Play as Dizzy")
	r.see("Dizzy (alice) · Toontown Rewritten\nDizzy is already playing.")
	r.tap("Keep playing")
	r.tap("Stop")
	r.see("Stop Dizzy's game?")
	r.tap("Stop the game")
	r.idle()
	r.pick("Dizzy", "Make a shortcut")
	r.handed("--game ttr --user alice --play")
	r.see("“Dizzy - Toontown Rewritten”")
	r.tap("OK")
	r.pick("Dizzy", "Forget")
	r.see("Forget Dizzy (alice)?")
	r.tap("Cancel")

	r.restart()
	r.w.applyRequest(Request{Game: "ttr", User: "DIZZY", Play: true})
	r.see("(Dizzy alice: Playing now)")

	r.w.model.Tab("ttr").Entry.Change(func(g *config.Game) { g.Companion = config.Off })
	r.see("[Play as alice]")
}

func TestTwoAccountsOfOneNameShowTheirUserNames(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("bob", "alice"), calling("alice", "Sam"), calling("bob", "sam"))
	r.see("(sam bob: Played today)\n(Sam alice: Played today)")
	r.see("[Play as Sam (alice)]")
	r.w.applyRequest(Request{Game: "ttr", User: "Sam", Play: true})
	r.see("could be sam (bob) or Sam (alice)")
	r.wantNobodyStarted()

	r.w.applyRequest(Request{Game: "ttr", User: "Sam (Bob)", Play: true})
	r.idle()
	r.wantVisits("bob")
}

func TestTheBarShortensALongNameAndKeepsTheUserName(t *testing.T) {
	const long = "Captain Noodle McFizzlepop"
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute}, remembering("bob", "alice"), calling("alice", long), calling("bob", long))
	r.press("<Return>")
	r.see("Captain Noodle McFi… (alice) · Toontown Rewritten")
}

func TestAUserNameWinsOverANickname(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("bob", "alice"), calling("alice", "bob"))
	r.see("[Play as bob (alice)]")
	r.w.applyRequest(Request{Game: "ttr", User: "bob", Play: true})
	r.idle()
	r.wantVisits("bob")
}

func TestANameTypedInTheFormIsAlwaysAUserName(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice"), calling("alice", "bob"))
	r.tap("Add an account")
	r.press("bob", "<Tab>", sandbox.Password, "<Return>")
	r.idle()
	r.wantVisits("bob")
}

func TestANoticeFollowsARename(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice", "banned"))
	r.tap("Play as banned")
	r.idle()
	r.clickRow("alice")
	r.see("banned: This account is switched off.")
	r.w.model.Tab("ttr").Accounts.Rename("banned", "Ben")
	r.see("Ben: This account is switched off.")
}

func TestARenamedGroupKeepsItsShortcuts(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice", "bob", "late"), grouping("Us", "alice"), grouping("Them", "bob"))
	r.clickRow("Us")
	r.pick("Us", "Rename")
	r.field("The group's name").Replace("them")
	r.press("<Return>")
	r.see("Another group has that name.")
	r.field("The group's name").Replace(" Family ")
	r.press("<Return>")
	r.see("(Family: alice)\n(Them: bob)")
	r.see("[Play as Family]")

	r.restart()
	r.w.applyRequest(Request{Game: "ttr", Group: "us", Play: true})
	r.see("[Play as Family]")
	r.idle()
	r.wantVisits("alice")

	r.pick("Them", "Rename")
	r.field("The group's name").Replace("Us")
	r.see("Another group used to have that name.")
	r.press("<Return>")
	r.row("Us")
	r.w.applyRequest(Request{Game: "ttr", Group: "Us", Play: true})
	r.idle()
	r.wantVisits("alice bob")

	r.pick("Us", "Remove the group")
	r.tap("Remove")
	r.seeNo("(Us:")
	r.w.applyRequest(Request{Game: "ttr", Group: "Us", Play: true})
	r.see(`Toontown Rewritten has no group named "Us", so nothing was started. If the group was removed, you can delete its shortcut.`)
	r.wantNobodyStarted()
}
