package steam

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"porthole/internal/desktop/steam/cover"
	"porthole/internal/disk"
)

func TestEveryUserGetsTheEntry(t *testing.T) {
	c, users := newSteam(t, "0", "ac", "anonymous", "11", "22")
	write(t, filepath.Join(c.roots[0], "userdata", "33"), "a file")
	write(t, users[1].listPath(), "")
	entry := alice()
	entry.Shortcut.Icon = filepath.Join(t.TempDir(), "icon.png")
	result, err := c.add(entry)
	if err != nil || len(result.Users) != 2 || result.Count(Added) != 2 || !c.has(entry.Shortcut) || !disk.IsTaken(entry.Shortcut.Icon) {
		t.Fatalf("%+v, %v", result, err)
	}
	mustRemove(t, c, entry, Removed)
	for _, u := range users {
		wantFile(t, u.listPath(), "\x00shortcuts\x00\x08\x08")
	}
	mustRemove(t, c, entry, Unchanged)
	if c.has(entry.Shortcut) {
		t.Error("it is still there")
	}
}

func TestNoSteamAndNoUser(t *testing.T) {
	nobody, _ := newSteam(t, "0")
	noSteam := nobody
	noSteam.roots = nil
	for words, c := range map[string]computer{"Nobody has signed in": nobody, "Steam was not found": noSteam} {
		_, err := c.add(alice())
		wantAdvice(t, err)
		if !strings.Contains(err.Error(), words) {
			t.Errorf("%v does not say %q", err, words)
		}
		mustRemove(t, c, alice(), Unchanged)
	}
}

func TestNothingChangesWhileSteamRuns(t *testing.T) {
	c, users := newSteam(t, "11")
	mustAdd(t, c, alice(), Added)
	before := string(mustRead(t, users[0]).stored)
	c.isSteamRunning = func() bool { return true }
	_, err := c.add(entryFor("Toontown"))
	wantAdvice(t, err)
	_, err = c.remove(alice().Shortcut)
	wantAdvice(t, err)
	mustRemove(t, c, entryFor("Toontown"), Unchanged)
	wantFile(t, users[0].listPath(), before)
}

func TestSteamIsOpenedWhileTheCoversAreDrawn(t *testing.T) {
	c, users := newSteam(t, "11", "22")
	running := false
	c.isSteamRunning = func() bool { return running }
	c.drawCovers = func(cover.Design) (map[cover.Shape][]byte, error) {
		running = true
		return someCovers()
	}
	result, err := c.add(alice())
	wantAdvice(t, err)
	if result.Count(Added) != 1 || disk.IsTaken(users[1].listPath()) {
		t.Errorf("%+v", result)
	}
}

func TestABadListIsLeftAloneAndHidesNoOther(t *testing.T) {
	for _, bad := range []string{listOf("0")[:60], "\"shortcuts\" {}", "\x08", "\x01shortcuts\x00x\x00\x08", listOf() + "more"} {
		c, users := newSteam(t, "11", "22")
		write(t, users[0].listPath(), bad)
		added, addErr := c.add(alice())
		removed, removeErr := c.remove(alice().Shortcut)
		for _, err := range []error{addErr, removeErr} {
			wantAdvice(t, err)
			if !strings.Contains(err.Error(), "user 11 cannot be read") || !strings.Contains(err.Error(), "worked for 1 other") {
				t.Errorf("it says %q", err)
			}
		}
		if added.Users[0].Outcome != Failed || added.Users[1].Outcome != Added || removed.Users[1].Outcome != Removed {
			t.Errorf("%+v, then %+v", added, removed)
		}
		wantFile(t, users[0].listPath(), bad)
		if files, _ := os.ReadDir(users[0].config); len(files) != 1 {
			t.Errorf("beside the bad list are %v", files)
		}
	}
}

func TestAHugeListAndAFolderAreRefused(t *testing.T) {
	c, users := newSteam(t, "11", "22")
	write(t, users[0].listPath(), listOf())
	must(t, os.Truncate(users[0].listPath(), largestList+1))
	must(t, os.MkdirAll(users[1].listPath(), 0o755))
	_, err := c.add(alice())
	wantAdvice(t, err)
	if !strings.Contains(err.Error(), "shortcuts.vdf is too large") || !strings.Contains(err.Error(), "not a file") {
		t.Errorf("it says %q", err)
	}
}

func TestAShortcutThatWouldSpoilTheListIsRefused(t *testing.T) {
	c, users := newSteam(t, "11")
	for _, entry := range []Entry{{}, entryFor("x", "--user", "a\x00b")} {
		if _, err := c.add(entry); err == nil || disk.IsTaken(users[0].config) {
			t.Errorf("%q gave %v", entry.Shortcut.Args, err)
		}
	}
}

func TestBackups(t *testing.T) {
	c, users := newSteam(t, "11")
	path := users[0].listPath()
	write(t, path, listOf("0"))
	mustAdd(t, c, alice(), Added)
	withAlice := string(mustRead(t, users[0]).stored)
	mustAdd(t, c, entryFor("Toontown"), Added)
	mustAdd(t, c, alice(), Unchanged)
	wantFile(t, path+lastBackup, withAlice)

	write(t, path, listOf()) // Steam has lost its entries
	mustAdd(t, c, alice(), Added)
	wantFile(t, path+firstBackup, listOf("0"))
	wantFile(t, path+lastBackup, withAlice)
}

func TestWithoutABackupTheListIsNotChanged(t *testing.T) {
	c, users := newSteam(t, "11")
	path := users[0].listPath()
	write(t, path, listOf("0"))
	write(t, path+firstBackup, listOf())
	write(t, filepath.Join(path+lastBackup, "in the way"), "")
	if result, err := c.add(alice()); err == nil || result.Count(Failed) != 1 {
		t.Errorf("%+v, %v", result, err)
	}
	wantFile(t, path, listOf("0"))
}

func TestALinkedListIsReplacedWhereItLiesAndKeepsItsMode(t *testing.T) {
	c, users := newSteam(t, "11")
	target := filepath.Join(t.TempDir(), "synced.vdf")
	link(t, target, users[0].listPath())
	_, err := c.add(alice())
	wantAdvice(t, err)

	must(t, os.WriteFile(target, []byte(listOf("0")), 0o700))
	before, _ := os.Stat(target)
	mustAdd(t, c, alice(), Added)
	after, _ := os.Stat(target)
	if _, err := os.Readlink(users[0].listPath()); err != nil || os.SameFile(before, after) || after.Mode() != before.Mode() {
		t.Errorf("the link: %v; the mode: %v; written in place: %v", err, after.Mode(), os.SameFile(before, after))
	}
}

func TestALinkedUserCountsOnce(t *testing.T) {
	c, _ := newSteam(t, "11")
	second := t.TempDir()
	link(t, filepath.Join(c.roots[0], "userdata"), filepath.Join(second, "userdata"))
	link(t, t.TempDir(), filepath.Join(c.roots[0], "userdata", "22"))
	if users := findUsers(append(c.roots, second)); len(users) != 2 {
		t.Errorf("found %v", users)
	}
}

func TestAddsAtTheSameTimeLoseNothing(t *testing.T) {
	c, users := newSteam(t, "11")
	var adds sync.WaitGroup
	for i := range 6 {
		adds.Go(func() {
			if _, err := c.add(entryFor("Toontown", "--user", strconv.Itoa(i))); err != nil {
				t.Error(err)
			}
		})
	}
	adds.Wait()
	if ids := mustRead(t, users[0]).usedIDs(); len(ids) != 6 {
		t.Errorf("the ids are %v", ids)
	}
}

func TestStartedThisProcess(t *testing.T) {
	tests := map[string]bool{
		"SteamGameId=15040202329267634176": true, "SteamOverlayGameId=1": true, "SteamClientLaunch=1": true,
		"XDG_CURRENT_DESKTOP=gamescope": true, "XDG_SESSION_DESKTOP=gamescope": true,
		"SteamGameId=0": false, "SteamDeck=1": false, "XDG_CURRENT_DESKTOP=ubuntu:GNOME": false,
	}
	for setting, want := range tests {
		for other := range tests {
			variable, _, _ := strings.Cut(other, "=")
			t.Setenv(variable, "")
		}
		variable, value, _ := strings.Cut(setting, "=")
		t.Setenv(variable, value)
		if StartedThisProcess() != want {
			t.Errorf("%s gives %v", setting, !want)
		}
	}
}
