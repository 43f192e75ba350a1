package model

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func TestOnePressOfPlay(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute, ArchiveSize: 20e3})
	r.game("ttr", "a look at the folder", func(g Game) bool { return g.Files.State == FilesNotInstalled })
	seat := Seat{User: "codequeue", Password: sandbox.Password, Remember: true}
	r.play("ttr", seat)
	r.play("ttr", seat) // a double click

	question := r.question()
	if question.Kind != AskCode || question.About != "codequeue · Toontown Rewritten" {
		t.Errorf("the question is %+v", question)
	}
	r.Questions.Answer(question.ID, Answer{Choice: Yes, Text: sandbox.Code})
	if queued := r.stage(games.Queued); queued.Title != "15th in line" || !queued.HasShare {
		t.Errorf("in the queue it is %+v", queued)
	}
	running := r.stage(games.Running)
	game := r.game("ttr", "the account to be saved", func(g Game) bool { return len(g.Accounts) == 1 && g.Accounts[0].IsSaved })
	r.until("three milestones", func(Snapshot) bool { return len(r.reached["codequeue"]) == 3 })
	if got := slices.Sorted(slices.Values(r.reached["codequeue"])); !slices.Equal(got, []Milestone{Remembered, Queued, LetIn}) {
		t.Errorf("it reached %v", got)
	}
	if game.Files.State != FilesUpToDate || len(r.box.Requests("password=")) != 1 || <-r.handed != queueEndedWords {
		t.Errorf("the files are %v, after %d logins", game.Files.State, len(r.box.Requests("password=")))
	}
	if leak := r.box.Leak(fmt.Sprintf("%+v", r.Snapshot())); leak != "" {
		t.Errorf("the snapshot holds the secret %q", leak)
	}

	r.Activity.Stop(running.ID)
	if game := r.idle("ttr"); game.Notices != nil || game.Endings != nil {
		t.Errorf("a game that was stopped left %+v and %+v", game.Notices, game.Endings)
	}
}

func TestCancellingTakesTheQuestionAwayAndSaysNothing(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.play("ttr", typed("code"))
	r.question()
	r.Activity.Cancel(r.stage(games.Asking).ID)
	r.until("the milestone", func(Snapshot) bool { return slices.Equal(r.reached["code"], []Milestone{NotLetIn}) })
	if game := r.idle("ttr"); game.Notices != nil || r.Snapshot().Questions != nil {
		t.Errorf("it left %+v and %+v", game.Notices, r.Snapshot().Questions)
	}
}

func TestAQuestionWaitsWhileThePlayerTypes(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.isTyping.Store(true)
	r.play("ttr", typed("code"))
	r.stage(games.Asking)
	r.play("tlopo", typed("banned")) // a whole login later, the question still waits
	r.stage(games.Ended)
	if questions := r.Snapshot().Questions; questions != nil {
		t.Fatalf("it asked %+v", questions)
	}
	r.isTyping.Store(false)
	r.question()
}

func TestAFailureOutOfSightStaysUntilItsTabIsSeen(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.play("tlopo", typed("banned"))
	r.stage(games.Ended)
	r.Presence.SetTab(r.Tab("tlopo"), true)
	if len(r.Snapshot().Attempts) != 1 {
		t.Error("it went while a form covered its tab")
	}
	r.Presence.SetTab(r.Tab("tlopo"), false)
	game, _ := r.Snapshot().Game("tlopo")
	if len(game.Attempts) != 0 || len(game.Notices) != 1 || game.Notices[0].Link == "" {
		t.Errorf("the tab has %+v and %+v", game.Attempts, game.Notices)
	}
}

func TestAFailureOfAHiddenGameGoesToTheBanner(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, dropEveryRequest)
	r.Tab("tlopo").Entry.Change(func(g *config.Game) { g.Hidden = true })
	r.reload()
	r.Tab("tlopo").Plays.Update(games.Options{Repair: true})
	r.idle("tlopo")
	warnings := r.Snapshot().Warnings
	if len(warnings) != 1 || warnings[0].Who != "Pirates Online" {
		t.Fatalf("the banner has %+v", warnings)
	}
	r.Banner.Dismiss(warnings[0])
	if left := r.Snapshot().Warnings; len(left) != 0 {
		t.Errorf("the banner still has %+v", left)
	}
}

func TestAccountsThatShareAFailedUpdateAreToldOnce(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, remembering("alice", "bob"))
	r.Tab("ttr").Plays.Update(games.Options{})
	r.idle("ttr")
	dropEveryRequest(r)
	r.play("ttr", Seat{User: "alice"}, Seat{User: "bob"})
	told := r.idle("ttr").Notices
	if len(told) != 1 || len(told[0].Users) != 2 || !slices.Equal(told[0].Cures, []notice.Cure{notice.TryAgain, notice.PlayAnyway}) {
		t.Errorf("the tab says %+v", told)
	}

	r.Tab("ttr").Plays.Update(games.Options{Repair: true})
	told = r.idle("ttr").Notices
	if len(told) != 1 || !told[0].Options.Repair || slices.Contains(told[0].Cures, notice.PlayAnyway) {
		t.Errorf("with nobody to play, the tab says %+v", told)
	}
}

func TestOnlyARefusalThatMayBeOfThePasswordAsksForIt(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("symbols"), func(r *rig) {
		r.must(games.NewLauncher(r.home, r.ring).Accounts.Use("tlopo", "banned"))
	})
	r.play("ttr", Seat{User: "symbols"})
	if account := r.idle("ttr").Accounts[0]; !account.WasRefused || !account.IsSaved {
		t.Errorf("after a wrong password it is %+v", account)
	}
	r.play("ttr", Seat{User: "symbols", Password: sandbox.OddPassword})
	if account := r.idle("ttr").Accounts[0]; account.WasRefused {
		t.Errorf("after the right one it is %+v", account)
	}
	r.Presence.SetTab(r.Tab("tlopo"), false)
	r.play("tlopo", typed("banned"))
	if account := r.idle("tlopo").Accounts[0]; account.WasRefused {
		t.Errorf("after a ban it is %+v", account)
	}
}

func TestALostPasswordIsNoDialog(t *testing.T) {
	r := newRig(t, sandbox.Setup{}, remembering("alice"), func(r *rig) { r.ring += "-gone" })
	r.play("ttr", Seat{User: "alice"})
	game := r.idle("ttr")
	if !game.Accounts[0].WasRefused || !strings.Contains(game.Notices[0].Details, "cannot be read") {
		t.Errorf("the tab has %+v and %+v", game.Accounts, game.Notices)
	}
}

func TestTooFastHoldsBackPlayUntilTheWaitIsOver(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.Presence.SetTab(r.Tab("tlopo"), false)
	r.play("tlopo", typed("hasty"))
	if wait := r.idle("tlopo").Wait; wait < 30*time.Second {
		t.Fatalf("the wait is %v", wait)
	}
	r.play("tlopo", typed("alice"))
	if attempts := r.Snapshot().Attempts; attempts != nil {
		t.Fatalf("Play began %+v", attempts)
	}
	r.loop.change(func() { r.tab("tlopo").Plays.notBefore = time.Now() })
	r.play("tlopo", typed("alice"))
	if game := r.idle("tlopo"); game.Wait != 0 || len(r.box.Visits()) != 1 {
		t.Errorf("the wait is %v, and %d games started", game.Wait, len(r.box.Visits()))
	}
}

func TestALaterModelFindsTheRunningGame(t *testing.T) {
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	r.play("ttr", typed("alice"))
	r.stage(games.Running)
	r.close()
	r.open()
	found := r.stage(games.Running)
	if found.User != "alice" {
		t.Errorf("it found %+v", found)
	}
	r.Activity.Stop(found.ID)
	r.idle("ttr")
}

func TestTimePlayedCountsInMinutes(t *testing.T) {
	if got := describePlaying(62*time.Minute + 30*time.Second); got != "Playing for 1 h 2 min" {
		t.Errorf("got %q", got)
	}
}
