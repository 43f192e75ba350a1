package e2e

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"porthole/games/launch"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/dev/suite"
	"porthole/internal/dev/xdesk"
	"porthole/internal/home"
	"porthole/internal/logs"
)

// windowTags are those of the Makefile.
const windowTags = "migrated_fynedo,no_animations,no_emoji"

// bin holds the programs under test.
var bin string

func TestMain(m *testing.M) {
	sandbox.RunGame()
	var err error
	bin, err = os.MkdirTemp("", "porthole-e2e")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(bin)
	build := exec.Command("go", "build", "-tags", windowTags, "-o", bin, "porthole/cmd/...")
	if out, err := build.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	suite.Of(m).Run()
}

// A rig is a desktop with a home that points at a sandbox.
type rig struct {
	*testing.T

	desk   *xdesk.Desktop
	box    *sandbox.Sandbox
	home   home.Home
	user   string // the user's home folder
	output bytes.Buffer
	read   int // how much of the log has been awaited
}

func newRig(t *testing.T, setup sandbox.Setup) *rig { return newRigOnScreen(t, setup, 1280, 800) }

func newRigOnScreen(t *testing.T, setup sandbox.Setup, width, height int) *rig {
	r := &rig{T: t, box: sandbox.Start(), home: home.At(filepath.Join(t.TempDir(), "Zoë's Porthole")), user: t.TempDir()}
	t.Cleanup(r.box.Close)
	r.must(sandboxhome.Write(r.box, r.home.Root, setup))
	var err error
	r.desk, err = xdesk.StartSized(r.user, width, height)
	t.Cleanup(r.finish)
	r.must(err)
	r.desk.Env = append(r.desk.Env, home.Variable+"="+r.home.Root)
	return r
}

// finish ends every game and program, and then looks for secrets in all that they wrote.
func (r *rig) finish() {
	r.desk.Close()
	r.stopGames()
	if r.Failed() {
		log, _ := os.ReadFile(logs.OwnPath(r.home))
		r.Logf("output:\n%s\nlog:\n%s", &r.output, log)
	}
	if leak := r.box.Leak(r.output.String()); leak != "" {
		r.Errorf("the output holds the secret %q", leak)
	}
	r.must(r.box.CheckFiles(r.home.Root))
	r.must(r.box.CheckFiles(r.user))
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) await(what string, done func() bool) {
	r.Helper()
	r.must(xdesk.Await(what, done))
}

func (r *rig) running() []*launch.Run {
	return launch.Registry{State: r.home.State, Logs: r.home.Logs}.Running()
}

// awaitLog waits for the next time that the log says something.
func (r *rig) awaitLog(text string) {
	r.Helper()
	r.await("the log to say "+text, func() bool {
		log, _ := os.ReadFile(logs.OwnPath(r.home))
		i := bytes.Index(log[r.read:], []byte(text))
		if i >= 0 {
			r.read += i + len(text)
		}
		return i >= 0
	})
}

// awaitMoreLines returns when a run's game has written two more lines, and so has outlived the first.
func (r *rig) awaitMoreLines(id string) {
	r.Helper()
	lines := func() int {
		log, _ := os.ReadFile(filepath.Join(r.home.Logs, "games", id+".log"))
		return strings.Count(string(log), "Still playing")
	}
	before := lines()
	r.await("the game to go on", func() bool { return lines() >= before+2 })
}

// awaitVisits waits until these users' games have had their cookies confirmed.
func (r *rig) awaitVisits(users string) {
	r.Helper()
	r.await("visits by "+users, func() bool {
		var got []string
		for _, visit := range r.box.Visits() {
			got = append(got, visit.User)
		}
		return strings.Join(got, " ") == users
	})
}

// open starts a program, waits for Porthole's window, and returns a function that closes it.
func (r *rig) open(program string, args ...string) (quit func()) {
	r.Helper()
	cmd := r.desk.Command(program, args...)
	cmd.Stdout, cmd.Stderr = &r.output, &r.output
	r.must(r.desk.Launch(cmd))
	r.awaitLog("window open")
	r.must(r.desk.Focus("Porthole"))
	return func() {
		r.Helper()
		r.must(cmd.Process.Signal(syscall.SIGTERM))
		// A window that never ends must fail this test, not hold up all the others.
		defer time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() }).Stop()
		r.must(cmd.Wait())
	}
}

func (r *rig) window(args ...string) (quit func()) {
	r.Helper()
	return r.open(filepath.Join(bin, "porthole"), args...)
}

// press presses the keys that are named in angle brackets, and types the other words.
func (r *rig) press(words ...string) {
	r.Helper()
	for _, word := range words {
		args := []string{"type", "--delay", "20", "--", word}
		if strings.HasPrefix(word, "<") {
			args = []string{"key", "--delay", "50", strings.Trim(word, "<>")}
		}
		_, err := r.desk.Do(args...)
		r.must(err)
	}
}

// onWindow runs xdotool commands, in which %1 is Porthole's window.
func (r *rig) onWindow(commands ...string) {
	r.Helper()
	_, err := r.desk.Do(append([]string{"search", "--onlyvisible", "--name", "^Porthole$"}, commands...)...)
	r.must(err)
}

// click clicks a point of the window once, or twice for a double click.
func (r *rig) click(x, y, times int) {
	r.Helper()
	r.onWindow("mousemove", "--window", "%1", strconv.Itoa(x), strconv.Itoa(y), "sleep", "0.2")
	_, err := r.desk.Do("click", "--repeat", strconv.Itoa(times), "--delay", "80", "1")
	r.must(err)
}

// remember saves Toontown accounts in the desktop's keyring, by playing each once from the terminal.
func (r *rig) remember(users ...string) {
	r.Helper()
	for _, user := range users {
		cmd := r.desk.Command(filepath.Join(bin, "porthole-cli"), "play", "ttr", "--user", user, "--remember", "--detach")
		cmd.Stdin = strings.NewReader(sandbox.Password + "\n")
		if out, err := cmd.CombinedOutput(); err != nil {
			r.Fatalf("remembering %s: %v\n%s", user, err, out)
		}
	}
}

// rememberAlice starts the keyring and saves alice in it. That counts as her first visit, and leaves no game running.
func (r *rig) rememberAlice() {
	r.Helper()
	r.must(r.desk.StartKeyring())
	r.remember("alice")
	r.awaitVisits("alice")
	r.stopGames()
}

// stopGames returns once no game is running.
func (r *rig) stopGames() {
	r.Helper()
	for _, run := range r.running() {
		r.must(run.Stop())
	}
	r.await("the games to stop", func() bool { return r.running() == nil })
}

// run runs a program to its end, and returns all that it printed and its exit status.
func (r *rig) run(program string, args ...string) (string, int) {
	cmd := r.desk.Command(program, args...)
	out, _ := cmd.CombinedOutput()
	return string(out), cmd.ProcessState.ExitCode()
}
