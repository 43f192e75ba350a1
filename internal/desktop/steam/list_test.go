package steam

import (
	"bytes"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"porthole/internal/desktop/steam/vdf"
)

func TestTheConventionalID(t *testing.T) {
	id := conventionalID(`"/usr/bin/porthole"`, "Toontown Rewritten")
	if stored := (vdf.Map{vdf.Number("", id)}).Bytes(); id != 2452625631 || string(stored[2:6]) != "\xdf\x18\x30\x92" {
		t.Errorf("the id is %d, stored as %x", id, stored)
	}
}

func TestAllElseStaysByteForByte(t *testing.T) {
	var many []string
	for i := range 5000 {
		many = append(many, strconv.Itoa(i))
	}
	deep := strings.Replace(listOf("0"), "\x00tags\x00", strings.Repeat("\x00x\x00", 1e5)+strings.Repeat("\x08", 1e5)+"\x00tags\x00", 1)
	for _, before := range []string{listOf(), listOf("0", "odd", "1"), listOf(many...), deep} {
		c, users := newSteam(t, "11")
		write(t, users[0].listPath(), before)
		mustAdd(t, c, alice(), Added)
		after := string(mustRead(t, users[0]).stored)
		end := strings.LastIndex(before, "\x08\x01after")
		if !strings.HasPrefix(after, before[:end]) || !strings.HasSuffix(after, before[end:]) {
			t.Errorf("%.200q became %.200q", before, after)
		}
		mustRemove(t, c, alice(), Removed)
		wantFile(t, users[0].listPath(), before)
	}
}

func TestOnlyARemovalRenumbers(t *testing.T) {
	c, users := newSteam(t, "11")
	write(t, users[0].listPath(), listOf("0", "2"))
	mustAdd(t, c, alice(), Added)
	l := mustRead(t, users[0])
	if l.entries[1].Key != "2" || l.entries[2].Key != "3" {
		t.Errorf("the keys end in %s and %s", l.entries[1].Key, l.entries[2].Key)
	}
	l.entries[0], l.entries[2] = l.entries[2], l.entries[0]
	write(t, users[0].listPath(), string(l.bytes()))
	mustRemove(t, c, alice(), Removed)
	wantFile(t, users[0].listPath(), listOf("0", "1"))
}

func TestARenamedAccountAndAMovedProgramKeepTheirEntry(t *testing.T) {
	c, users := newSteam(t, "11")
	mustAdd(t, c, alice(), Added)
	id := idOf(mustRead(t, users[0]).fields(0))
	for _, name := range []string{"Dizzy", "Flippy"} {
		moved := alice()
		moved.Shortcut.Name = name
		moved.Shortcut.Program = filepath.FromSlash("/new place/" + name + "/Porthole.exe")
		mustAdd(t, c, moved, Updated)
		l := mustRead(t, users[0])
		got := l.fields(0)
		if len(l.entries) != 1 || idOf(got) != id || got.Get("AppName").Text() != name ||
			got.Get("Exe").Text() != `"`+moved.Shortcut.Program+`"` || !strings.HasSuffix(got.Get("StartDir").Text(), name+`"`) {
			t.Errorf("the list is %q", l.stored)
		}
	}
}

func TestWhatThePlayerChangedInSteamStays(t *testing.T) {
	c, users := newSteam(t, "11")
	mustAdd(t, c, alice(), Added)
	editInSteam(t, users[0],
		vdf.Number("appid", 0x87654321),
		vdf.Text("AppName", "My toon"),
		vdf.Text("StartDir", `"/elsewhere"`),
		vdf.Text("icon", "mine.png"),
		vdf.Text("LaunchOptions", `A=1 gamemoderun %command% -user="alice" --game=TTR`),
		vdf.Number("IsHidden", 1),
		vdf.Nested("tags", vdf.Map{vdf.Text("0", "favorite")}),
	)
	before := string(mustRead(t, users[0]).stored)
	mustAdd(t, c, alice(), Unchanged)
	moved := alice()
	moved.Shortcut.Name = "Dizzy"
	moved.Shortcut.Program = filepath.FromSlash("/opt/porthole")
	mustAdd(t, c, moved, Updated)
	wantFile(t, users[0].listPath(), strings.Replace(before, alice().Shortcut.Program, moved.Shortcut.Program, 1))
}

func TestAnEntryWithoutAnIDKeepsTheOneThatSteamWorksOut(t *testing.T) {
	c, users := newSteam(t, "11")
	mustAdd(t, c, alice(), Added)
	id := idOf(mustRead(t, users[0]).fields(0))
	editInSteam(t, users[0], vdf.Number("appid", 0))
	mustAdd(t, c, entryFor("Dizzy", "--user", "alice"), Updated)
	if got := mustRead(t, users[0]).fields(0).Get("appid").Number(); got != id {
		t.Errorf("the id is %d, want %d", got, id)
	}
}

func TestEachTargetHasAnEntryAndAnIDOfItsOwn(t *testing.T) {
	c, users := newSteam(t, "11")
	targets := []string{"", "--game clash", "--user us", "--user Us", "--group us", "--user us --home /a", "--user --group"}
	for _, args := range targets {
		mustAdd(t, c, entryFor("One name", strings.Fields(args)...), Added)
	}
	mustAdd(t, c, entryFor("One name", "--group", "US"), Unchanged)
	mustAdd(t, c, entryFor("One name", "--user", "us", "--home", "/a/"), Unchanged)
	for i, args := range targets {
		if ids := mustRead(t, users[0]).usedIDs(); len(ids) != len(targets)-i {
			t.Fatalf("after %d removals the ids are %v", i, ids)
		}
		mustRemove(t, c, entryFor("", strings.Fields(args)...), Removed)
	}
}

func TestOddNamesAreFoundAgain(t *testing.T) {
	c, _ := newSteam(t, "11")
	for _, name := range oddWords() {
		entry := entryFor(name, "--group", name, "--home", "/homes/"+name)
		entry.Shortcut.Program = filepath.FromSlash("/it's 100% $HOME/porthole")
		mustAdd(t, c, entry, Added)
		mustAdd(t, c, entry, Unchanged)
		mustRemove(t, c, entry, Removed)
	}
}

func oddWords() []string {
	return []string{"two words", `say "hi"`, "it's", "$HOME `x` $(x)", "100%", "%PATH%", "%command%", "a %COMMAND% b", `a b\`, `\"`, "~;*é"}
}

func FuzzAddAndRemove(f *testing.F) {
	f.Add([]byte(listOf("0", "7")), "alice")
	f.Add([]byte(strings.ReplaceAll(listOf("0"), "other", "porthole")), `%command% "x"`)
	f.Fuzz(func(t *testing.T, data []byte, name string) {
		l, err := parseList(data)
		if err != nil || strings.ContainsRune(name, 0) {
			return
		}
		if len(data) > 0 && !bytes.Equal(l.bytes(), data) {
			t.Fatal("reading changed the list")
		}
		s := entryFor(name, "--user", name).Shortcut
		count := len(l.find(s))
		l.add(s)
		l, err = parseList(l.bytes())
		if err != nil || len(l.find(s)) != count+1 {
			t.Fatalf("the new entry is not found: %v", err)
		}
		l.remove(l.find(s))
		if l.find(s) != nil {
			t.Error("the entry is still there")
		}
	})
}
