package steam

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"sync"
	"testing"

	"porthole/internal/desktop/shortcut"
	"porthole/internal/desktop/steam/cover"
	"porthole/internal/desktop/steam/vdf"
	"porthole/internal/fault"
)

// otherEntry is another program's entry from after its index on, with keys in lower case and an item of every type.
const otherEntry = "\x02appid\x00\x00\x00\x00\x00\x01appname\x00Other\x00\x01exe\x00\"/bin/other\"\x00" +
	"\x01LaunchOptions\x00--game ttr --user alice\x00" +
	"\x03f\x00\x00\x00\x80\x3f\x04p\x00\x08\x08\x08\x08\x05w\x00a\x00\x00\x00\x06c\x00\x01\x02\x03\x04\x07u\x0012345678" +
	"\x00tags\x00\x010\x00favorite\x00\x08\x08"

// listOf returns a file with otherEntry under each key, and with unknown items before and after the shortcuts.
func listOf(keys ...string) string {
	file := "\x01before\x00x\x00\x00Shortcuts\x00"
	for _, key := range keys {
		file += "\x00" + key + "\x00" + otherEntry
	}
	return file + "\x08\x01after\x00y\x00\x08"
}

// Drawing is slow, so the tests of the list share two sets of covers.
var (
	someCovers  = sync.OnceValues(cover.Design{Title: "Some"}.Draw)
	otherCovers = sync.OnceValues(cover.Design{Title: "Other"}.Draw)
)

// newSteam returns a computer with a closed Steam in a temporary folder, and that Steam's users.
func newSteam(t *testing.T, ids ...string) (computer, []user) {
	t.Helper()
	root := t.TempDir()
	for _, id := range ids {
		must(t, os.MkdirAll(filepath.Join(root, "userdata", id), 0o755))
	}
	c := computer{
		roots:          []string{root},
		isSteamRunning: func() bool { return false },
		drawCovers:     func(cover.Design) (map[cover.Shape][]byte, error) { return someCovers() },
	}
	return c, findUsers(c.roots)
}

func entryFor(name string, args ...string) Entry {
	program := filepath.FromSlash("/usr/bin/porthole")
	return Entry{Shortcut: shortcut.Shortcut{Name: name, Program: program, Args: append([]string{"--game", "ttr"}, args...)}}
}

func alice() Entry { return entryFor("alice - Toontown", "--user", "alice", "--play") }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(content), 0o644))
}

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %.300q, %v, want %.300q", filepath.Base(path), got, err, want)
	}
}

func wantAdvice(t *testing.T, err error) {
	t.Helper()
	if fault.Of(err) != fault.Advice {
		t.Fatalf("got %v, want advice", err)
	}
}

func mustAdd(t *testing.T, c computer, entry Entry, want Outcome) {
	t.Helper()
	if result, err := c.add(entry); err != nil || result.Count(want) != len(result.Users) {
		t.Fatalf("add gave %+v, %v, want outcome %d", result, err, want)
	}
}

func mustRemove(t *testing.T, c computer, entry Entry, want Outcome) {
	t.Helper()
	if result, err := c.remove(entry.Shortcut); err != nil || result.Count(want) != len(result.Users) {
		t.Fatalf("remove gave %+v, %v, want outcome %d", result, err, want)
	}
}

func mustRead(t *testing.T, u user) *list {
	t.Helper()
	l, err := u.readList()
	must(t, err)
	return l
}

// editInSteam changes the first entry, as the player can in Steam.
func editInSteam(t *testing.T, u user, changes ...vdf.Item) {
	t.Helper()
	l := mustRead(t, u)
	fields := l.fields(0)
	for _, change := range changes {
		fields.Set(change)
	}
	l.entries[0] = vdf.Nested("0", fields)
	write(t, u.listPath(), string(l.bytes()))
}

// coverPath returns the path of a picture of the first entry's.
func coverPath(t *testing.T, u user, ending string) string {
	t.Helper()
	id := idOf(mustRead(t, u).fields(0))
	return filepath.Join(u.config, "grid", strconv.FormatUint(uint64(id), 10)+ending)
}

func link(t *testing.T, target, name string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("making a link needs a privilege")
	}
	must(t, os.MkdirAll(filepath.Dir(name), 0o755))
	must(t, os.Symlink(target, name))
}
