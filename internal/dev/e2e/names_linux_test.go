package e2e

import (
	"path/filepath"
	"testing"
	"time"

	"porthole/auth/accounts"
	"porthole/internal/dev/sandbox"
)

// newFamilyRig has alice and bob remembered, each after one game.
func newFamilyRig(t *testing.T) (*rig, *accounts.Store) {
	r := newRig(t, sandbox.Setup{PlayFor: 5 * time.Minute})
	r.must(r.desk.StartKeyring())
	r.remember("alice")
	r.awaitVisits("alice")
	r.remember("bob")
	r.awaitVisits("alice bob")
	r.stopGames()
	return r, accounts.Open(r.home.State, nil)
}

// playFromShortcut starts Porthole a second time, and returns once the open window has taken the request.
func (r *rig) playFromShortcut(flag, name string) {
	r.Helper()
	if out, status := r.run(filepath.Join(bin, "porthole"), "--game", "ttr", flag, name, "--play"); status != 0 {
		r.Fatalf("status %d: %s", status, out)
	}
	r.awaitLog("second start")
}

func TestTheWindowsUserTakesANickname(t *testing.T) {
	t.Parallel()
	r, store := newFamilyRig(t)
	r.must(store.SetNickname("ttr", "alice", "Dizzy"))
	r.window("--game", "ttr", "--user", "dizzy", "--play")
	r.awaitVisits("alice bob alice")

	r.must(store.SetNickname("ttr", "bob", "Dizzy"))
	r.playFromShortcut("--user", "Dizzy")
	r.playFromShortcut("--user", "Dizzy (bob)")
	r.awaitVisits("alice bob alice bob")
	if sent := r.box.Requests("izzy"); len(sent) != 0 {
		t.Errorf("the nickname reached the server: %+v", sent)
	}
}

func TestAGroupsShortcutFollowsItsNewNameAndPlaysNobodyOnceItIsGone(t *testing.T) {
	t.Parallel()
	r, store := newFamilyRig(t)
	r.must(store.SetGroup("ttr", "Us", []string{"alice"}))
	r.window("--game", "ttr", "--group", "Us")
	r.press("<Right>")
	r.press("<Down>", "<Return>")
	r.awaitLog("Rename the group")
	r.press("<ctrl+a>", "Family")
	r.press("<Return>")
	r.await("the new name to be saved", func() bool {
		list, _ := store.Load()
		return list.Group("ttr", "Family") != nil
	})
	r.playFromShortcut("--group", "Us")
	r.awaitVisits("alice bob alice")
	r.stopGames()

	r.must(store.SetGroup("ttr", "Family", nil))
	r.playFromShortcut("--group", "Us")
	r.playFromShortcut("--user", "bob")
	r.awaitVisits("alice bob alice bob")
}
