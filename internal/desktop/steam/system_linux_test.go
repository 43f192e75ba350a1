package steam

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"
)

const flatpakHome = ".var/app/" + flatpakID

// newHome gives the test a home folder of its own, in which this package then looks for Steam.
func newHome(t *testing.T) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	t.Setenv("HOME", dir)
	t.Setenv("XDG_DATA_HOME", "")
	return dir
}

// startStandIn runs a shell under the name steam, and returns once it is running.
func startStandIn(t *testing.T, attributes *syscall.SysProcAttr) *exec.Cmd {
	t.Helper()
	program := filepath.Join(t.TempDir(), "steam")
	link(t, "/bin/sh", program)
	cmd := exec.Command(program, "-c", "echo ready; read line")
	cmd.SysProcAttr = attributes
	in, err := cmd.StdinPipe()
	must(t, err)
	out, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() {
		_ = in.Close()
		_ = cmd.Wait()
	})
	_, err = bufio.NewReader(out).ReadString('\n')
	must(t, err)
	return cmd
}

func TestRootsAreRealAndListedOnce(t *testing.T) {
	dir := newHome(t)
	if library, _ := (Library{}).Reread(); library.isInstalled {
		t.Fatalf("an empty home has %v", Roots())
	}
	want := []string{filepath.Join(dir, ".local/share/Steam"), filepath.Join(dir, flatpakHome, ".local/share/Steam")}
	for _, root := range want {
		must(t, os.MkdirAll(filepath.Join(root, "userdata", "11"), 0o755))
	}
	link(t, want[0], filepath.Join(dir, ".steam/steam"))
	link(t, want[0], filepath.Join(dir, ".steam/root"))
	link(t, "/only/in/the/sandbox", filepath.Join(dir, flatpakHome, ".steam/steam"))
	if library, _ := (Library{}).Reread(); !slices.Equal(Roots(), want) || !library.isInstalled {
		t.Fatalf("found %v, want %v", Roots(), want)
	}
	result, err := Add(alice())
	if err != nil || result.Count(Added) != 2 || result.Users[0].Warning != nil || !Has(alice().Shortcut) {
		t.Fatalf("%+v, %v", result, err)
	}
	wantAdvice(t, result.Users[1].Warning)
	if result, err := Remove(alice().Shortcut); err != nil || result.Count(Removed) != 2 {
		t.Errorf("%+v, %v", result, err)
	}
}

func TestOnlyALiveSteamWithTheRecordedIDBlocks(t *testing.T) {
	pidFile := filepath.Join(newHome(t), ".steam/steam.pid")
	standIn := startStandIn(t, nil)
	for _, stale := range []string{"", "nonsense", "0", "-1", strconv.Itoa(os.Getpid())} {
		write(t, pidFile, stale)
		must(t, os.Chtimes(pidFile, time.Time{}, time.Now().Add(-time.Hour))) // from before this process had its id
		if isSteamRunning() {
			t.Errorf("a pid file with %q blocks", stale)
		}
	}
	write(t, pidFile, strconv.Itoa(os.Getpid()))
	if !isSteamRunning() {
		t.Error("the file's writer is not seen under another name")
	}
	write(t, pidFile, strconv.Itoa(standIn.Process.Pid)+"\n")
	_, err := Remove(alice().Shortcut)
	if !isSteamRunning() || err != nil {
		t.Errorf("a running Steam is not seen, or removing nothing gave %v", err)
	}
	must(t, standIn.Process.Kill())
	_ = standIn.Wait()
	if isSteamRunning() {
		t.Error("a Steam that has ended blocks")
	}
}

func TestFlatpaksSteamIsSeenByTheIDInItsSandbox(t *testing.T) {
	write(t, filepath.Join(newHome(t), flatpakHome, ".steam/steam.pid"), "1")
	if isSteamRunning() {
		t.Error("the first process outside the sandbox is taken for Steam")
	}
	startStandIn(t, &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWUSER | syscall.CLONE_NEWPID})
	if !isSteamRunning() {
		t.Error("it is not seen")
	}
}

func TestPythonsVDFReadsTheList(t *testing.T) {
	const script = `import json, sys, vdf
file = vdf.binary_loads(open(sys.argv[1], "rb").read())
json.dump(file["Shortcuts"], sys.stdout)`
	c, users := newSteam(t, "11")
	write(t, users[0].listPath(), listOf("0"))
	mustAdd(t, c, entryFor("Toontown Rewritten", "--group", "Zoë & co", "--play"), Added)
	python := exec.Command("/usr/bin/python3", "-c", script, users[0].listPath())
	python.Stderr = os.Stderr
	out, err := python.Output()
	if err != nil {
		t.Fatalf("%v (sh scripts/need.sh test installs python3-vdf)", err)
	}
	type entry struct {
		AppID                                 int32
		AppName, Exe, StartDir, LaunchOptions string
		AllowOverlay                          int
	}
	var got map[string]entry
	must(t, json.Unmarshal(out, &got))
	want := entry{2452625631 - 1<<32, "Toontown Rewritten", `"/usr/bin/porthole"`, `"/usr/bin"`, `--game ttr --group "Zoë & co" --play`, 1}
	if len(got) != 2 || got["0"].AppName != "Other" || got["1"] != want {
		t.Errorf("it read %s", out)
	}
}
