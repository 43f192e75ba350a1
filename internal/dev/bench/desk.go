//go:build linux

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/dev/xdesk"
	"porthole/internal/home"
	"porthole/internal/web"
)

// A desk is a display, and a home with a remembered account and an installed game.
type desk struct {
	*xdesk.Desktop

	// mapped gets the time at which each window appears.
	mapped chan time.Time
	// started is a pipe that the game writes to as its first act.
	started string
	log     string
	home    home.Home
	// origin is the server of the home's Toontown.
	origin string
}

func (b *bench) newDesk(box *sandbox.Sandbox) *desk {
	dir, err := os.MkdirTemp(b.work, "desk")
	check(err)
	root := filepath.Join(dir, "porthole")
	check(sandboxhome.Write(box, root, sandbox.Setup{ArchiveSize: 1e6}))
	desktop, err := xdesk.Start(dir)
	check(err)
	d := &desk{
		Desktop: desktop,
		mapped:  make(chan time.Time, 100),
		started: filepath.Join(dir, "started"),
		log:     filepath.Join(root, "logs", "porthole.log"),
		home:    home.At(root),
		origin:  web.Origin(box.Toontown),
	}
	check(d.StartKeyring())
	d.Env = append(d.Env, "PORTHOLE_HOME="+root)

	d.setCommand("true")
	remember := d.Command("bin/porthole-cli", "play", "ttr", "--user", "alice", "--remember")
	remember.Stdin = strings.NewReader(sandbox.Password)
	measure(remember)
	check(syscall.Mkfifo(d.started, 0o600))
	d.setCommand("sh", "-c", `echo >"$0"`, d.started)

	events := d.Command("stdbuf", "-oL", "xev", "-root", "-event", "substructure")
	out, err := events.StdoutPipe()
	check(err)
	check(d.Launch(events))
	go func() {
		for lines := bufio.NewScanner(out); lines.Scan(); {
			if strings.HasPrefix(lines.Text(), "MapNotify") {
				d.mapped <- time.Now()
			}
		}
	}()
	time.Sleep(time.Second) // for xev to begin listening
	return d
}

func (d *desk) setCommand(words ...string) {
	check(config.EditGame(d.home.ConfigFile, "ttr", func(g *config.Game) { g.Command = config.Words{List: words} }))
}

// withWindow starts a program, and gives measure its process and how long its window took to appear.
func (d *desk) withWindow(program string, measure func(cmd *exec.Cmd, shown time.Duration) float64) float64 {
	cmd := d.Command(program)
	began := time.Now()
	check(cmd.Start())
	defer func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		_ = cmd.Wait()
	}()
	select {
	case at := <-d.mapped:
		check(d.Focus("Porthole"))
		time.Sleep(2 * time.Second) // for the art and the feeds
		return measure(cmd, at.Sub(began))
	case <-time.After(time.Minute):
		panic(program + " showed no window")
	}
}

// lastOpened returns when Porthole last logged that its window has its content.
func (d *desk) lastOpened() time.Time {
	log, err := os.ReadFile(d.log)
	check(err)
	lines := regexp.MustCompile(`time=(\S+) .*"window open"`).FindAllSubmatch(log, -1)
	at, err := time.Parse(time.RFC3339, string(lines[len(lines)-1][1]))
	check(err)
	return at
}

// procField returns one number from a file of a process, counted after the last ")".
func procField(cmd *exec.Cmd, file string, field int) float64 {
	text, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", cmd.Process.Pid, file))
	check(err)
	afterName := string(text[strings.LastIndex(string(text), ")")+1:])
	n, err := strconv.ParseFloat(strings.Fields(afterName)[field], 64)
	check(err)
	return n
}

// processorTicks returns a process's processor time so far, in hundredths of a second.
func processorTicks(cmd *exec.Cmd) float64 {
	return procField(cmd, "stat", 11) + procField(cmd, "stat", 12)
}

// pressKeys leaves time after each key for the window to be painted.
func (d *desk) pressKeys(keys ...string) {
	_, err := d.Do(append([]string{"key", "--delay", "250"}, keys...)...)
	check(err)
	time.Sleep(time.Second)
}

// pressPlay counts from before xdotool starts, so the figure errs on the slow side.
func (d *desk) pressPlay() float64 {
	pipe, err := os.OpenFile(d.started, os.O_RDWR, 0)
	check(err)
	defer pipe.Close()
	check(pipe.SetReadDeadline(time.Now().Add(time.Minute)))
	press := d.Command("xdotool", "key", "--delay", "0", "Return")
	began := time.Now()
	check(press.Start())
	_, err = pipe.Read(make([]byte, 1))
	delay := time.Since(began)
	check(err)
	check(press.Wait())
	time.Sleep(time.Second) // for the window to see the game end
	return delay.Seconds() * 1000
}
