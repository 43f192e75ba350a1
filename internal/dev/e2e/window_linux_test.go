package e2e

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"porthole/internal/dev/sandbox"
)

func TestCodeQueueAndLaunchByKeys(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	quit := r.window()
	r.press("codequeue", "<Tab>", sandbox.Password, "<Return>")
	r.awaitLog("Enter your code")

	// After Escape the password is still there, and Enter plays again.
	r.press("<Escape>")
	r.awaitLog("state=Ended")
	r.press("<Return>")
	r.awaitLog("Enter your code")
	r.press("000000", "<Return>")
	r.awaitLog("Enter your code")
	r.press("246 810", "<Return>")
	r.awaitVisits("codequeue")

	r.press("<ctrl+Tab>", "arrrmor", "<Tab>", sandbox.Password, "<Return>")
	r.awaitLog("new location")
	r.press("<Return>")
	r.awaitLog("Enter your code")
	r.press(sandbox.Code, "<Return>")
	r.awaitVisits("codequeue arrrmor")

	// A broken pipe would end a game at its next line.
	quit()
	for _, run := range r.running() {
		r.awaitMoreLines(run.ID)
	}
	if n := len(r.running()); n != 2 {
		t.Errorf("%d games outlived the launcher, want 2", n)
	}
}

// Ending is a race inside Fyne, so once proves little.
func TestTheProcessEndsWithItsWindow(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	for range 10 {
		r.window()()
	}
}

func TestRememberMeAcrossARestart(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(r.desk.StartKeyring())
	quit := r.window()
	r.press("alice", "<Tab>", sandbox.Password, "<Tab>", "<space>", "<Return>")
	r.awaitVisits("alice")
	quit()

	quit = r.window()
	r.press("<Return>")
	r.awaitVisits("alice alice")
	quit()
	r.window("--game", "TTR", "--user", "alice", "--play")
	r.awaitVisits("alice alice alice")

	cli := filepath.Join(bin, "porthole-cli")
	for _, command := range []string{"play ttr", "accounts forget ttr alice"} {
		if out, status := r.run(cli, strings.Fields(command)...); status != 0 {
			t.Errorf("%s: status %d: %s", command, status, out)
		}
	}
	items, _ := r.run("dbus-send", "--print-reply", "--dest=org.freedesktop.secrets", "/org/freedesktop/secrets",
		"org.freedesktop.Secret.Service.SearchItems", "dict:string:string:service,Porthole")
	if !strings.Contains(items, "method return") || strings.Contains(items, "object path") {
		t.Errorf("after Forget, the keyring holds: %s", items)
	}
}

func TestOnTheSecondVisitOneKeyPlaysWhoPlayedLast(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(r.desk.StartKeyring())
	r.remember("bob")
	r.awaitVisits("bob")
	r.remember("alice")
	r.awaitVisits("bob alice")
	r.stopGames()

	r.window()
	r.press("<Return>")
	r.awaitVisits("bob alice alice")
}

func TestTwoAccountsByKeysAndByMouse(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.rememberAlice()
	r.window()

	// Add an account follows the list, and opens the form with Remember me ticked.
	r.press("<Tab>", "<Return>", "bob", "<Tab>", sandbox.Password, "<Return>")
	r.awaitVisits("alice bob")
	r.awaitLog("state=Ended")

	r.press("<space>", "<Up>", "<space>", "<Return>")
	r.awaitVisits("alice bob alice bob")
	r.awaitLog("state=Ended")
	r.awaitLog("state=Ended")

	const secondRowX, secondRowY = 780, 184
	r.click(secondRowX, secondRowY, 2)
	r.awaitVisits("alice bob alice bob bob")
}

func TestClosingInAQueueAsksFirst(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(r.desk.StartWindowManager())
	polled := r.holdQueue()
	r.window()
	r.press("queue", "<Tab>", sandbox.Password, "<Return>")
	<-polled

	r.press("<alt+F4>")
	r.awaitLog("Give up your place")
	r.press("<Return>", "<alt+F4>") // the keyboard starts on Keep waiting
	r.awaitLog("Give up your place")
	r.press("<Tab>", "<Return>")
	r.awaitWindowInSight(false)
}

// holdQueue keeps a queued login at its first place. The channel has a value once a login waits there.
func (r *rig) holdQueue() <-chan struct{} {
	polled := make(chan struct{}, 100)
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		body, _ := io.ReadAll(req.Body)
		req.Body = io.NopCloser(bytes.NewReader(body))
		if !bytes.Contains(body, []byte("queueToken")) {
			next.ServeHTTP(w, req)
			return
		}
		polled <- struct{}{}
		_, _ = io.WriteString(w, `{"success": "delayed", "position": "15", "eta": "80"}`)
	})
	return polled
}

func TestCtrlCLeavesTheGameRunning(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	cmd := r.desk.Command(filepath.Join(bin, "porthole-cli"), "play", "ttr", "--user", "alice", "--remember")
	cmd.Stdin, cmd.Stderr = strings.NewReader(sandbox.Password+"\n"), &r.output
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	r.must(cmd.Start())
	r.awaitVisits("alice")
	r.await("the run's record", func() bool { return len(r.running()) == 1 })
	r.must(syscall.Kill(-cmd.Process.Pid, syscall.SIGINT)) // a terminal signals the whole group
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 || len(r.running()) != 1 || !strings.Contains(r.output.String(), "keyring") {
		t.Errorf("%v, with %d running", err, len(r.running()))
	}
}

func TestClosingTheWindowsTerminalRevokesATokenThatIsNotRemembered(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
	cmd := r.desk.Command(filepath.Join(bin, "porthole"), "--game", "clash")
	r.must(r.desk.Launch(cmd))
	r.awaitLog("window open")
	r.must(r.desk.Focus("Porthole"))
	r.press("alice", "<Tab>", sandbox.Password, "<Return>")
	r.awaitVisits("alice")
	r.must(cmd.Process.Signal(syscall.SIGHUP))
	err := cmd.Wait()
	if err != nil || r.box.LongTokens() != 0 || len(r.running()) != 1 {
		t.Errorf("it ended with %v, leaving %d tokens and %d games", err, r.box.LongTokens(), len(r.running()))
	}
}

func TestNoDisplayIsAMessage(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	for _, display := range []string{"", ":9876"} {
		r.desk.Env = append(r.desk.Env, "DISPLAY="+display)
		out, status := r.run(filepath.Join(bin, "porthole"))
		saysWhy := strings.Contains(out, "no display") && strings.Contains(out, "porthole.log")
		if status != 1 || !saysWhy || strings.Contains(out, "goroutine") {
			t.Errorf("DISPLAY=%s: status %d: %s", display, status, out)
		}
	}
}

func TestDemoToursTheTerminalWithNoDisplay(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.desk.Env = append(r.desk.Env, "DISPLAY=")
	out, status := r.run(filepath.Join(bin, "porthole-sandbox"), "-real-companion-ports=false", "demo", t.TempDir())
	if status != 0 || !strings.Contains(out, "cookies confirmed") || !strings.Contains(out, "invasion in Wobble Woods") {
		t.Errorf("status %d: %s", status, out)
	}
}

func TestShippedProgramsHoldNoSandbox(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"porthole", "porthole-cli"} {
		program, err := os.ReadFile(filepath.Join(bin, name))
		if err != nil || strings.Contains(string(program), "porthole/internal/dev/sandbox") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestASecondStartHandsOverToTheFirst(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.window()
	if out, status := r.run(filepath.Join(bin, "porthole"), "--game", "tlopo", "--user", "alice"); status != 0 {
		t.Fatalf("status %d: %s", status, out)
	}
	r.awaitLog("second start")
	r.press(sandbox.Password, "<Return>")
	r.awaitVisits("alice")
	windows := r.desk.Window("Porthole")
	if strings.Contains(windows, "\n") || r.box.Visits()[0].Game != "tlopo" {
		t.Errorf("windows %q, and a visit to %s", windows, r.box.Visits()[0].Game)
	}
}

func TestACrashLeavesAReportForTheNextStart(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	first := r.desk.Command(filepath.Join(bin, "porthole"))
	r.must(r.desk.Launch(first))
	r.awaitLog("window open")
	r.must(first.Process.Signal(syscall.SIGABRT))
	_ = first.Wait()
	r.window()
	log, _ := os.ReadFile(filepath.Join(r.home.Logs, "porthole.log"))
	report, _ := os.ReadFile(filepath.Join(r.home.Logs, "crash.txt"))
	if !strings.Contains(string(report), "goroutine") || !strings.Contains(string(log), "crashed") {
		t.Errorf("the report is %.200q", report)
	}
}

func TestNoOpenGLIsAMessage(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.desk.Env = append(r.desk.Env, "LIBGL_DRIVERS_PATH=/nowhere", "__GLX_VENDOR_LIBRARY_NAME=none", "PATH=/nowhere")
	out, status := r.run(filepath.Join(bin, "porthole"))
	if status != 1 || !strings.Contains(out, "OpenGL") || !strings.Contains(out, "porthole.log") {
		t.Errorf("status %d: %s", status, out)
	}
}

func TestTheWindowIsCentredAndASecondStartRestoresIt(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(r.desk.StartWindowManager())
	r.window()
	checkCentredAndRestored(r, func() { r.run(filepath.Join(bin, "porthole")) })
}

func checkCentredAndRestored(r *rig, startAgain func()) {
	r.Helper()
	visible := func() string { return r.desk.Window("Porthole") }
	geometry, err := r.desk.Do("getwindowgeometry", "--shell", visible())
	r.must(err)
	var id, x, y, width, height int
	_, err = fmt.Sscanf(geometry, "WINDOW=%d\nX=%d\nY=%d\nWIDTH=%d\nHEIGHT=%d", &id, &x, &y, &width, &height)
	r.must(err)
	// The screen is 1280 by 800, and the frame takes a little.
	if offX, offY := x+width/2-640, y+height/2-400; max(offX, -offX, offY, -offY) > 60 {
		r.Errorf("the window is not centred: %s", geometry)
	}

	_, err = r.desk.Do("windowminimize", "--sync", visible())
	r.must(err)
	r.await("the window to be minimised", func() bool { return visible() == "" })
	startAgain()
	r.await("the window to be restored", func() bool { return visible() != "" })
}
