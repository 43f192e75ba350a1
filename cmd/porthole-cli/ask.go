package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"porthole/internal/fault"
	"porthole/internal/text/plain"
)

const longestAnswer = 64 << 10

var errAnswerTooLong = fault.WrongInput.New("a line of the input is longer than 64 KiB, which no answer is")

// askLine asks a question whose answer may be echoed.
func (t *terminal) askLine(ctx context.Context, prompt string) (string, error) {
	return t.ask(ctx, prompt, false)
}

// askSecret asks a question whose answer a terminal must not echo.
func (t *terminal) askSecret(ctx context.Context, prompt string) (string, error) {
	return t.ask(ctx, prompt, true)
}

// ask returns one line of input, exactly as typed but for its line end.
func (t *terminal) ask(ctx context.Context, prompt string, secret bool) (string, error) {
	select {
	case t.questionLock <- struct{}{}:
		defer func() { <-t.questionLock }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	// After a cancel, an earlier question's read may still be waiting on the input, so no other may start.
	if ctx.Err() != nil {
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
	line, err := readUntilCancelled(ctx, t.readLine)
	if !t.interactive || err != nil {
		fmt.Fprintln(os.Stderr)
	}
	return line, err
}

// askNewSecret asks for a new password or passphrase. On a terminal it asks twice, because a typing mistake cannot be seen.
func (t *terminal) askNewSecret(ctx context.Context, what string) (string, error) {
	password, err := t.askSecret(ctx, "New "+what+":")
	if err != nil || !t.interactive {
		return password, err
	}
	again, err := t.askSecret(ctx, "The same again:")
	if err == nil && again != password {
		return "", fault.WrongInput.New("the two are not the same")
	}
	return password, err
}

func (t *terminal) setAsking(asking bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress.clear()
	for _, line := range t.held {
		fmt.Fprintln(os.Stderr, line)
	}
	t.held = nil
	t.asking = asking
}

func (t *terminal) readLine() (string, error) {
	typed, err := t.input.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		return "", errAnswerTooLong
	}
	if len(typed) == 0 {
		return "", err
	}
	line := strings.TrimSuffix(string(typed), "\n")
	line = strings.TrimSuffix(line, "\r")
	// PowerShell begins what it pipes with a byte-order mark.
	return strings.TrimPrefix(line, "\uFEFF"), nil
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
	withoutEcho := struct {
		io.Reader
		io.Writer
	}{Reader: byteReader{os.Stdin}, Writer: io.Discard}
	editor := term.NewTerminal(withoutEcho, "")
	secret, err := readUntilCancelled(ctx, func() (string, error) { return editor.ReadPassword("") })
	_ = term.Restore(fd, before)
	fmt.Fprintln(os.Stderr)
	return secret, err
}

// A byteReader keeps the line editor from reading ahead into the next answer.
type byteReader struct{ io.Reader }

func (r byteReader) Read(p []byte) (int, error) { return r.Reader.Read(p[:min(len(p), 1)]) }

// readUntilCancelled runs read in the background, since a read cannot be interrupted, and stops
// waiting when ctx ends. The end of the input counts as cancelling.
func readUntilCancelled(ctx context.Context, read func() (string, error)) (string, error) {
	var line string
	done := make(chan error, 1)
	go func() {
		var err error
		line, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		if err != nil && !errors.Is(err, errAnswerTooLong) {
			return "", context.Canceled
		}
		return line, err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
