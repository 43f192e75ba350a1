//go:build linux

package main

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"porthole/auth/accounts"
	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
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
	// state is the home's folder of that name, and origin is the server of its Toontown.
	state, origin string
}

func (b *bench) newDesk(box *sandbox.Sandbox) *desk {
	dir, root := filepath.Join(b.work, "desk"), filepath.Join(b.work, "desk", "porthole")
	check(box.WriteHome(root, sandbox.Setup{ArchiveSize: 1e6}))
	desktop, err := xdesk.Start(dir)
	check(err)
	d := &desk{
		Desktop: desktop,
		mapped:  make(chan time.Time, 100),
		started: filepath.Join(dir, "started"),
		log:     filepath.Join(root, "logs", "porthole.log"),
		state:   home.At(root).State,
		origin:  web.Origin(box.Toontown),
	}
	check(d.StartKeyring())
	d.Env = append(d.Env, "PORTHOLE_HOME="+root)

	setCommand := func(words ...string) {
		check(config.EditGame(filepath.Join(root, "config.toml"), "ttr", func(g *config.Game) { g.Command = config.Words{List: words} }))
	}
	setCommand("true")
	remember := d.Command("bin/porthole-cli", "play", "ttr", "--user", "alice", "--remember")
	remember.Stdin = strings.NewReader(sandbox.Password)
	measure(remember)
	check(syscall.Mkfifo(d.started, 0o600))
	setCommand("sh", "-c", `echo >"$0"`, d.started)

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

func (b *bench) window() {
	box := sandbox.Start()
	defer box.Close()
	d := b.newDesk(box)
	defer d.Close()
	both := func(rounds int, measure func(*exec.Cmd, time.Duration) float64) (empty, ours float64) {
		figures := medians(rounds,
			func() float64 { return d.withWindow("bin/bench/emptywindow", measure) },
			func() float64 { return d.withWindow("bin/porthole", measure) })
		return figures[0], figures[1]
	}

	empty, ours := both(11, func(_ *exec.Cmd, shown time.Duration) float64 { return shown.Seconds() * 1000 })
	figure := fmt.Sprintf("%.2f times (%.0f ms against %.0f ms)", ours/empty, ours, empty)
	b.report("time until the window shows", figure, "at most 1.25", ours/empty <= 1.25)

	filled := medians(5, func() float64 {
		began := time.Now()
		return d.withWindow("bin/porthole", func(*exec.Cmd, time.Duration) float64 { return d.lastOpened().Sub(began).Seconds() * 1000 })
	})[0]
	fmt.Printf("%-6s %-30s %.0f ms\n", "", "  and until it is filled", filled)

	empty, ours = both(3, func(cmd *exec.Cmd, _ time.Duration) float64 {
		return procField(cmd, "statm", 1) * float64(os.Getpagesize()) / (1 << 20)
	})
	figure = fmt.Sprintf("%.2f times (%.0f MiB against %.0f MiB)", ours/empty, ours, empty)
	b.report("memory of the window", figure, "at most 1.3", ours/empty <= 1.3)

	// This is long enough to take in a refresh of the feeds.
	const idleSeconds = 40
	empty, ours = both(1, func(cmd *exec.Cmd, _ time.Duration) float64 {
		d.pressKeys("Tab", "Return") // Add an account, whose form has the field
		before := processorTicks(cmd)
		time.Sleep(idleSeconds * time.Second)
		return (processorTicks(cmd) - before) / idleSeconds
	})
	figure = fmt.Sprintf("%+.2f points (%.2f%% against %.2f%% of a core)", ours-empty, ours, empty)
	b.report("idle, with a field focused", figure, "at most +1", ours-empty <= 1)

	delay := d.withWindow("bin/porthole", func(*exec.Cmd, time.Duration) float64 { return medians(9, d.pressPlay)[0] })
	b.report("from Play to the game", fmt.Sprintf("%.0f ms", delay), "at most 100", delay <= 100)

	few, many := d.timePerArrowKey(8), d.timePerArrowKey(80)
	figure = fmt.Sprintf("%.2f times (%.0f ms against %.0f ms)", many/few, many, few)
	b.report("a key among 80 accounts, or 8", figure, "at most 1.5", many/few <= 1.5)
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

// timePerArrowKey returns the milliseconds of processor time that it takes to move by one row in a list of accounts.
func (d *desk) timePerArrowKey(count int) float64 {
	store := accounts.Open(d.state, authtest.Keyring(filepath.Dir(d.started)))
	for i := 1; i < count; i++ {
		user := fmt.Sprintf("toon%d", i)
		check(store.Use("ttr", user))
		check(store.SaveSecret(context.Background(), accounts.Account{Game: "ttr", User: user, Origin: d.origin}, "unused"))
	}
	keys := slices.Repeat(slices.Concat(slices.Repeat([]string{"Up"}, 7), slices.Repeat([]string{"Down"}, 7)), 4)
	return d.withWindow("bin/porthole", func(cmd *exec.Cmd, _ time.Duration) float64 {
		before := processorTicks(cmd)
		d.pressKeys(keys...)
		return 10 * (processorTicks(cmd) - before) / float64(len(keys))
	})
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
