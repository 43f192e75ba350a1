// Package winetest makes a user's home folder with Wine prefixes in it, and has scripts that stand in for their runners.
//
// The scripts are as strict as the runners are known to be. Each adds its command line to the
// file "commands" in the home, and tells the game its own path in the variable STARTED_BY.
package winetest

import (
	"embed"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

//go:embed all:runners
var runners embed.FS

// ClashFolder is where Clash's installer puts it in a prefix of Proton's.
const ClashFolder = "drive_c/users/steamuser/AppData/Local/Corporate Clash"

// SystemData is the folder of the home that stands for /usr/share.
const SystemData = "usr/share"

// Home is a user's home folder.
type Home struct {
	Dir string

	t *testing.T
}

// NewHome makes an empty folder the test's home. The PATH is its folder "bin", which has the tools that the scripts need and no runner.
func NewHome(t *testing.T) Home {
	h := Home{Dir: filepath.Join(t.TempDir(), "Zoë [1]"), t: t}
	h.must(os.MkdirAll(h.Path("bin"), 0o755))
	for _, tool := range []string{"sh", "env", "awk", "sed", "grep", "cat", "tail", "sleep", "flock", "setsid", "dirname", "realpath"} {
		path, err := exec.LookPath(tool)
		h.must(err)
		h.must(os.Symlink(path, h.Path("bin", tool)))
	}
	t.Setenv("HOME", h.Dir)
	t.Setenv("PATH", h.Path("bin"))
	t.Setenv("XDG_DATA_DIRS", h.Path(SystemData))
	for _, variable := range []string{"XDG_CONFIG_HOME", "XDG_DATA_HOME", "WINEPREFIX", "PROTONPATH", "STEAM_EXTRA_COMPAT_TOOLS_PATHS"} {
		t.Setenv(variable, "")
	}
	return h
}

func (h Home) must(err error) {
	h.t.Helper()
	if err != nil {
		h.t.Fatal(err)
	}
}

// Path returns a path in the home.
func (h Home) Path(parts ...string) string { return filepath.Join(h.Dir, filepath.Join(parts...)) }

// Write writes a file in the home, which can be executed.
func (h Home) Write(name, text string) {
	h.t.Helper()
	h.must(os.MkdirAll(filepath.Dir(h.Path(name)), 0o755))
	// A child of another test would inherit the file while it is open for writing, and then it could not be run.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	h.must(os.WriteFile(h.Path(name), []byte(text), 0o755))
}

// Link makes a link in the home.
func (h Home) Link(name, target string) {
	h.t.Helper()
	h.must(os.MkdirAll(filepath.Dir(h.Path(name)), 0o755))
	h.must(os.Symlink(target, h.Path(name)))
}

// Runner puts the stand-in that has a path's file name at that path in the home.
func (h Home) Runner(name string) {
	h.t.Helper()
	script, err := runners.ReadFile("runners/" + filepath.Base(name))
	h.must(err)
	h.Write(name, string(script))
}

// Proton puts a build of Proton that needs no runtime in a folder of the home.
func (h Home) Proton(folder string) {
	h.t.Helper()
	h.Runner(folder + "/proton")
	h.Write(folder+"/toolmanifest.vdf", `"manifest" { "version" "2" }`)
}

// RanProton leaves in a prefix what umu and Proton do. build is the whole path of the Proton that ran.
func (h Home) RanProton(prefix, build string) {
	h.t.Helper()
	h.Link(prefix+"/pfx", ".")
	h.Write(prefix+"/config_info", "10.0-100\n"+build+"/files/share/fonts/\n")
}

// Clash puts the test's own program, which must call sandbox.RunGame, in a prefix as Corporate Clash. It returns the game's folder.
func (h Home) Clash(prefix string) string {
	h.t.Helper()
	self, err := os.Executable()
	h.must(err)
	h.Link(filepath.Join(prefix, ClashFolder, "CorporateClash.exe"), self)
	return h.Path(prefix, ClashFolder)
}
