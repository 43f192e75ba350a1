package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/xdesk"
)

// A terminal runs porthole-cli with some input, and returns all that it printed.
type terminal func(input string, args ...string) string

func (r *rig) linuxTerminal(variables ...string) terminal {
	return r.terminalOf(filepath.Join(bin, "porthole-cli"), variables...)
}

func (r *rig) terminalOf(program string, variables ...string) terminal {
	return func(input string, args ...string) string {
		r.Helper()
		cmd := r.desk.Command(program, args...)
		cmd.Env = append(cmd.Env, variables...)
		cmd.Stdin = strings.NewReader(input)
		output, err := cmd.CombinedOutput()
		if err != nil {
			r.Fatalf("%q: %v\n%s", args, err, output)
		}
		return string(output)
	}
}

// checkPortsInOppositeOrder starts late's game before alice's. It takes its port after hers.
func checkPortsInOppositeOrder(r *rig, cli terminal) {
	r.Helper()
	for _, user := range []string{"late", "alice"} {
		cli(sandbox.Password+"\n", "play", "ttr", "--user", user, "--detach")
	}
	checkToons(r, cli, "alice: Dizzy", "late: Snoozy")
}

// checkToons waits until there are as many toons as it is given, and compares them in the order of their ports.
func checkToons(r *rig, cli terminal, want ...string) {
	r.Helper()
	var toons []struct{ User, Name string }
	r.await("the toons", func() bool {
		_, afterWarnings, _ := strings.Cut(cli("", "toons", "ttr", "--json"), "[")
		r.must(json.Unmarshal([]byte("["+afterWarnings), &toons))
		return len(toons) == len(want)
	})
	for i, toon := range toons {
		if got := toon.User + ": " + toon.Name; got != want[i] {
			r.Errorf("port %d has %q, want %q", i+1, got, want[i])
		}
	}
}

func TestEachToonHasItsAccountBehindAnyWrapper(t *testing.T) {
	t.Parallel()
	for name, script := range map[string]string{
		"none":                      "",
		"one that becomes the game": `exec "$@"`,
		"one that leaves":           `"$@" &`,
		"one with a new session":    `setsid "$@" &`,
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, sandbox.Setup{PlayFor: time.Minute})
			if script != "" {
				wrapper := filepath.Join(t.TempDir(), "wrapper")
				r.must(os.WriteFile(wrapper, []byte("#!/bin/sh\n"+script+"\n"), 0o700))
				r.must(config.EditGame(r.home.ConfigFile, "ttr", func(g *config.Game) { g.Wrapper.List = []string{wrapper} }))
			}
			checkPortsInOppositeOrder(r, r.linuxTerminal())
		})
	}
}

// The offer's button is here in a window of the usual size.
const showMyToonsX, showMyToonsY = 110, 360

// sixUsers have toons of their own.
var sixUsers = []string{"alice", "bob", "carol", "dave", "erin", "late"}

func (r *rig) awaitPortraits(count int) {
	r.Helper()
	r.await("the portraits", func() bool { return len(r.box.Requests("/render/")) >= count })
}

func TestWithSixToonsAndNothingChangingTheWindowDoesNotRepaint(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{PlayFor: 10 * time.Minute})
	r.box.SetOptions(sandbox.Options{Yesmen: 1})
	r.must(config.EditGame(r.home.ConfigFile, "ttr", func(g *config.Game) { g.Companion = config.On }))
	r.must(r.desk.StartKeyring())
	r.remember(sixUsers...)
	window := r.desk.Command(filepath.Join(bin, "porthole"))
	window.Env = append(window.Env, xdesk.CountPainting...)
	r.must(r.desk.Launch(window))
	r.awaitPortraits(len(sixUsers))

	// The quiet must last for two rounds of the ports, and take in an answer of every feed. It is watched for
	// more than once, because each game's time played does change once a minute.
	const quiet = 11 * time.Second
	var painted, answers int
	var lastPaint, lastAnswer time.Time
	deadline := time.Now().Add(4 * time.Minute)
	for time.Since(lastPaint) < quiet || !lastAnswer.After(lastPaint) || time.Since(lastAnswer) < 2*time.Second {
		if time.Now().After(deadline) {
			t.Fatal("the window kept painting")
		}
		time.Sleep(100 * time.Millisecond)
		if now := len(r.box.Requests("/invasions")); now != answers {
			answers, lastAnswer = now, time.Now()
		}
		if now := xdesk.Painting(window.Process.Pid); now != painted || painted == 0 {
			painted, lastPaint = now, time.Now()
		}
	}

	r.must(r.running()[0].Stop())
	r.await("a change to be painted", func() bool { return xdesk.Painting(window.Process.Pid) > painted })
}
