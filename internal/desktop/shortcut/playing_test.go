package shortcut

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"porthole/assets"
	"porthole/internal/fault"
	"porthole/internal/home"
)

func TestForPlaying(t *testing.T) {
	self, _ := os.Executable()
	for _, test := range []struct {
		plays            Plays
		root, name, args string
	}{
		{Plays{}, "", "Toontown", "--game ttr --play"},
		{Plays{User: "alice"}, "", "alice - Toontown", "--game ttr --user alice --play"},
		{Plays{User: "alice", Label: "Dizzy"}, "here", "Dizzy - Toontown", "--game ttr --user alice --play --home here"},
		{Plays{Group: "Us"}, "", "Us - Toontown", "--game ttr --group Us --play"},
	} {
		test.plays.Game = "ttr"
		test.plays.GameName = "Toontown"
		got, err := ForPlaying(home.Home{Root: test.root}, test.plays)
		if err != nil || got.Name != test.name || got.Program != self || !slices.Equal(got.Args, strings.Fields(test.args)) {
			t.Errorf("%+v gave %+v, %v", test.plays, got, err)
		}
	}
}

func TestOnlyWriteIconWrites(t *testing.T) {
	h := home.At(t.TempDir())
	made, err := ForPlaying(h, Plays{Game: "ttr"})
	if files, _ := os.ReadDir(h.Root); err != nil || len(files) > 0 {
		t.Fatalf("ForPlaying left %v, %v", files, err)
	}
	err = made.WriteIcon()
	if icon, _ := os.ReadFile(filepath.Join(h.State, "icon.png")); err != nil || !bytes.Equal(icon, assets.Icon) {
		t.Errorf("the icon has %d bytes, %v", len(icon), err)
	}
}

// installProgram puts a stand-in for a program in a folder, and returns its real path.
func installProgram(t *testing.T, dir, name string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	if err := os.WriteFile(filepath.Join(dir, name), nil, 0o755); err != nil {
		t.Fatal(err)
	}
	path, _ := filepath.EvalSymlinks(filepath.Join(dir, name))
	return path
}

func TestTheWindowIsFoundBesideTheCLIOrElseOnThePath(t *testing.T) {
	onPath, _ := filepath.EvalSymlinks(t.TempDir())
	t.Setenv("PATH", onPath)
	cli := installProgram(t, t.TempDir(), "porthole-cli")
	if found, err := findWindow(cli); fault.Of(err) != fault.Advice {
		t.Errorf("with no window, found %q, %v", found, err)
	}
	for _, dir := range []string{onPath, filepath.Dir(cli)} {
		want := installProgram(t, dir, "porthole")
		if found, err := findWindow(cli); found != want {
			t.Errorf("found %q, %v, want %q", found, err, want)
		}
	}
}

func TestTheWindowIsFoundThroughALinkToTheCLI(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("making a link needs a privilege")
	}
	app := t.TempDir()
	want := installProgram(t, app, "porthole")
	link := filepath.Join(t.TempDir(), "porthole-cli")
	if err := os.Symlink(installProgram(t, app, "porthole-cli"), link); err != nil {
		t.Fatal(err)
	}
	if found, err := findWindow(link); found != want {
		t.Errorf("found %q, %v, want %q", found, err, want)
	}
}
