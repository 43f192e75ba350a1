package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"text/tabwriter"

	"golang.org/x/term"

	"porthole/auth"
	"porthole/games"
	"porthole/games/launch"
	"porthole/internal/plain"
)

// A terminal is the standard streams, shared by every account that is logging in.
type terminal struct {
	input       *bufio.Reader
	interactive bool
	// interrupt cancels the whole command.
	interrupt func()
	// floor is held through a question, so that questions come one at a time.
	floor chan struct{}

	mu       sync.Mutex
	progress progressLine
	asking   bool
	held     []string // lines that would have landed in the middle of a question
}

func newTerminal(interrupt func()) *terminal {
	return &terminal{interrupt: interrupt, input: bufio.NewReader(os.Stdin), interactive: term.IsTerminal(int(os.Stdin.Fd())), floor: make(chan struct{}, 1)}
}

// say writes a line to standard error.
func (t *terminal) say(format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress.clear()
	if line := plain.Text(fmt.Sprintf(format, args...)); t.asking {
		t.held = append(t.held, line)
	} else {
		fmt.Fprintln(os.Stderr, line)
	}
}

// Warn implements games.Player.
func (t *terminal) Warn(problem error) {
	t.say("Warning: %s", plain.Sentence(problem.Error()))
	if _, ok := errors.AsType[*games.NotSaved](problem); ok {
		t.say("To keep passwords in a locked file instead, run: porthole-cli accounts passphrase")
	}
}

// fail tells how something ended, unless it ended well or was cancelled. who may name an account.
func (t *terminal) fail(who string, err error) {
	if err == nil || errors.Is(err, context.Canceled) {
		return
	}
	message := "Error: " + plain.Sentence(err.Error())
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok {
		message = "Refused: " + err.Error() + "\n" + refusal.Link
	} else if _, ok := errors.AsType[*games.SkippedUpdate](err); ok && !isSuggestion(err) {
		message += "\nTo start the game as it is installed, use play with --no-update."
	} else if crash, ok := errors.AsType[*launch.Crash](err); ok && crash.Tail != "" {
		message += fmt.Sprintf(" Its log, %s, ends:\n  %s", crash.Log, strings.ReplaceAll(crash.Tail, "\n", "\n  "))
	}
	t.say("%s%s", who, message)
}

// ask returns one line of input, exactly as typed but for its line end.
func (t *terminal) ask(ctx context.Context, prompt string, secret bool) (string, error) {
	select {
	case t.floor <- struct{}{}:
		defer func() { <-t.floor }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	if ctx.Err() != nil { // an earlier question's read may still hold the input
		return "", ctx.Err()
	}
	t.setAsking(true)
	defer t.setAsking(false)
	if t.interactive && secret {
		typed, err := readSecret(ctx, plain.Text(prompt)+" ")
		if errors.Is(err, context.Canceled) {
			t.interrupt() // in raw mode Ctrl-C is only a key, and must still stop every account
		}
		return typed, err
	}
	fmt.Fprint(os.Stderr, plain.Text(prompt)+" ")
	line, err := await(ctx, t.readLine)
	if !t.interactive || err != nil {
		fmt.Fprintln(os.Stderr)
	}
	return line, err
}

func (t *terminal) setAsking(asking bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress.clear()
	for _, line := range t.held {
		fmt.Fprintln(os.Stderr, line)
	}
	t.asking, t.held = asking, nil
}

func (t *terminal) readLine() (string, error) {
	line, err := t.input.ReadString('\n')
	if line == "" {
		return "", err
	}
	// PowerShell begins what it pipes with a byte-order mark.
	return strings.TrimPrefix(strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r"), "\uFEFF"), nil
}

// readSecret reads without echo. Raw mode is entered before the prompt shows, so that nothing
// typed quickly is echoed, and is left even when the question is cancelled.
func readSecret(ctx context.Context, prompt string) (string, error) {
	fd := int(os.Stdin.Fd())
	before, err := term.MakeRaw(fd)
	if err != nil {
		return "", err
	}
	fmt.Fprint(os.Stderr, strings.ReplaceAll(prompt, "\n", "\r\n"))
	editor := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{byteReader{os.Stdin}, io.Discard}, "")
	secret, err := await(ctx, func() (string, error) { return editor.ReadPassword("") })
	_ = term.Restore(fd, before)
	fmt.Fprintln(os.Stderr)
	return secret, err
}

// A byteReader keeps the line editor from reading ahead into the next answer.
type byteReader struct{ io.Reader }

func (r byteReader) Read(p []byte) (int, error) { return r.Reader.Read(p[:min(len(p), 1)]) }

// await runs a read that cannot be interrupted. The end of the input counts as cancelling.
func await(ctx context.Context, read func() (string, error)) (string, error) {
	var line string
	done := make(chan error, 1)
	go func() {
		var err error
		line, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		if err != nil {
			return "", context.Canceled
		}
		return line, nil
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

func printJSON[T any](rows []T) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(append([]T{}, rows...))
}

func printTable(rows [][]string) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i, cell := range row {
			row[i] = plain.Text(cell)
		}
		fmt.Fprintln(table, strings.TrimRight(strings.Join(row, "\t"), "\t"))
	}
	return table.Flush()
}
