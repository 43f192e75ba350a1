package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"porthole/internal/dev/sandbox"
)

// A conversation is porthole-cli on a terminal of its own.
type conversation struct {
	person

	cmd      *exec.Cmd
	keyboard *os.File
	screen   *bufio.Reader
}

func (p person) onATerminal(args ...string) conversation {
	keyboard, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	p.must(err)
	p.Cleanup(func() { _ = keyboard.Close() })
	p.must(unix.IoctlSetPointerInt(int(keyboard.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(keyboard.Fd()), unix.TIOCGPTN)
	p.must(err)
	tty, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	p.must(err)
	defer tty.Close()
	cmd := p.command(args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = tty, tty, tty
	p.must(cmd.Start())
	// A command that waits for an answer which never comes must fail the test, and not hang it.
	limit := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() })
	p.Cleanup(func() { limit.Reset(0) })
	return conversation{person: p, cmd: cmd, keyboard: keyboard, screen: bufio.NewReader(keyboard)}
}

func (c conversation) await(words string) {
	c.Helper()
	var shown strings.Builder
	for !strings.HasSuffix(shown.String(), words) {
		next, err := c.screen.ReadByte()
		if err != nil {
			c.Fatalf("%q did not come. The terminal shows:\n%s", words, &shown)
		}
		shown.WriteByte(next)
	}
}

func (c conversation) answer(question, line string) {
	c.Helper()
	c.await(question)
	_, err := c.keyboard.WriteString(line + "\r")
	c.must(err)
}

func TestOnATerminalALockedKeyringIsTriedAgain(t *testing.T) {
	t.Parallel()
	p := newComputer(t).newPerson("pat", sandbox.Setup{})
	lock := func() { p.must(os.WriteFile(p.path("keyring.locked"), nil, 0o600)) }
	unlock := func() { p.must(os.Remove(p.path("keyring.locked"))) }

	lock()
	saving := p.onATerminal("play", "ttr", "--user", "alice", "--remember")
	saving.answer("Password for alice: ", sandbox.Password)
	saving.answer("Try again? [y/N] ", "y")
	saving.await("keyring is locked")
	saving.await("can be saved once")
	unlock()
	saving.answer("Try again? [y/N] ", "y")
	saving.await("The password of alice is saved.")
	p.must(saving.cmd.Wait())
	if sent := p.box.Requests("password="); len(sent) != 1 {
		t.Errorf("the password was sent %d times", len(sent))
	}

	lock()
	typing := p.onATerminal("play", "ttr")
	typing.answer("Try again? [y/N] ", "n")
	typing.answer("Password for alice: ", sandbox.Password)
	typing.answer("Try again? [y/N] ", "n")
	p.must(typing.cmd.Wait())

	reading := p.onATerminal("play", "ttr")
	reading.await("keyring is locked")
	unlock()
	reading.answer("Try again? [y/N] ", "y")
	p.must(reading.cmd.Wait())
	if visits := p.box.Visits(); len(visits) != 3 {
		t.Errorf("the visits were %+v", visits)
	}
}
