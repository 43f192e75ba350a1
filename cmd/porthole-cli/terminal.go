package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"golang.org/x/term"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/games/launch"
	"porthole/internal/text/plain"
)

// A terminal is the standard streams, shared by every account that is logging in.
type terminal struct {
	input       *bufio.Reader
	interactive bool
	// life ends when the whole command is cancelled, which interrupt does.
	life      context.Context
	interrupt func()
	// questionLock is full while a question is open, so that questions come one at a time.
	questionLock chan struct{}

	mu       sync.Mutex
	progress progressLine
	asking   bool
	held     []string // lines that would have landed in the middle of a question
	warned   []string
}

func newTerminal(life context.Context, interrupt func()) *terminal {
	return &terminal{
		input:        bufio.NewReaderSize(os.Stdin, longestAnswer),
		interactive:  term.IsTerminal(int(os.Stdin.Fd())),
		life:         life,
		interrupt:    interrupt,
		questionLock: make(chan struct{}, 1),
	}
}

// say writes a line to standard error.
func (t *terminal) say(format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress.clear()
	line := plain.Text(fmt.Sprintf(format, args...))
	if t.asking {
		t.held = append(t.held, line)
	} else {
		fmt.Fprintln(os.Stderr, line)
	}
}

// printResult writes a line to standard output.
func (t *terminal) printResult(format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress.clear()
	fmt.Println(plain.Text(fmt.Sprintf(format, args...)))
}

// Warn implements games.Player. It says each thing once, since the accounts of one command meet the same problems.
func (t *terminal) Warn(problem error) {
	t.mu.Lock()
	wasSaid := slices.Contains(t.warned, problem.Error())
	t.warned = append(t.warned, problem.Error())
	t.mu.Unlock()
	if wasSaid {
		return
	}
	t.say("Warning: %s", plain.Sentence(problem.Error()))
	_, isNotSaved := errors.AsType[*games.NotSaved](problem)
	isLocked := errors.Is(problem, accounts.ErrKeyringLocked)
	switch {
	case isNotSaved && !isLocked:
		t.say("To keep passwords in a locked file instead, run: porthole-cli accounts passphrase")
	case isNotSaved && !t.interactive:
		t.say("Unlock the keyring, and run this again with --remember.")
	}
}

// reportFailure prints err, unless it is nil or a cancel. who begins the line, and may name an account.
func (t *terminal) reportFailure(who string, err error) {
	if err == nil || errors.Is(err, context.Canceled) {
		return
	}
	message := "Error: " + plain.Sentence(err.Error())
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok {
		message = "Refused: " + err.Error() + "\n" + refusal.Link
	} else if _, ok := errors.AsType[*games.SkippedUpdate](err); ok && !isSuggestion(err) {
		message += "\nTo start the game as it is installed, use play with --no-update."
	} else if crash, ok := errors.AsType[*launch.Crash](err); ok {
		message += describeLog(crash.Log, crash.Tail)
	}
	t.say("%s%s", who, message)
}

// describeLog returns the end of a game's log, to follow a sentence about that game. It is "" for an empty log.
func describeLog(path, tail string) string {
	if tail == "" {
		return ""
	}
	return fmt.Sprintf(" Its log, %s, ends:\n  %s", path, strings.ReplaceAll(tail, "\n", "\n  "))
}
