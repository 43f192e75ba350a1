//go:build unix

package shortcut

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const awkward = `Zoë "Z" $HOME 100% \ it's`

func TestDesktopEntry(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", "")
	t.Setenv("XDG_DATA_HOME", "")
	shortcut := Shortcut{Name: "../a/b\nExec=x", Program: "/opt/my games/porthole", Args: []string{"--user", awkward}}
	path, err := shortcut.writeDesktopEntry()
	if err != nil || filepath.Dir(path) != filepath.Join(os.Getenv("HOME"), "Desktop") {
		t.Fatalf("%s, %v", path, err)
	}
	text, _ := os.ReadFile(path)
	want := "\nExec=" + `"/opt/my games/porthole" "--user" "Zoë \\"Z\\" \\$HOME 100%% \\\\ it's"` + "\n"
	if !strings.Contains(string(text), want) || strings.Count(string(text), "\nExec=") != 1 {
		t.Errorf("the entry is:\n%s", text)
	}
}

func TestMacAppPassesItsArgumentsWhole(t *testing.T) {
	dir := t.TempDir()
	pipe := filepath.Join(dir, "pipe")
	if err := exec.Command("mkfifo", pipe).Run(); err != nil {
		t.Fatal(err)
	}
	app, err := Shortcut{Name: awkward, Program: "/bin/sh", Args: []string{"-c", `printf %s "$1" >"$0"`, pipe, awkward}}.writeMacApp(dir)
	if err == nil {
		err = exec.Command(filepath.Join(app, "Contents/MacOS/start")).Run()
	}
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(pipe); string(got) != awkward {
		t.Errorf("the program got %q", got)
	}
	plist, _ := os.ReadFile(filepath.Join(app, "Contents/Info.plist"))
	if !strings.Contains(string(plist), "Priority</key><array><string>arm64") {
		t.Errorf("it would ask for Rosetta:\n%s", plist)
	}
}

func TestNoMacShortcutPointsIntoTheDownload(t *testing.T) {
	for app, want := range map[string]bool{
		"/Volumes/Porthole": true, "/private/var/folders/x/T/AppTranslocation/1F/d": true, "/Applications": false, "/Volumes/Games": false,
	} {
		isReadOnly := func(path string) bool { return strings.HasPrefix(path, "/Volumes/Porthole/") }
		if isOnDiskImage(app+"/Porthole.app/Contents/MacOS/porthole", isReadOnly) != want {
			t.Errorf("%s is taken for the download: %v", app, !want)
		}
	}
}
