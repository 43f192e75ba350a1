// Package pathdialog asks the player for a file or a folder with the system's own dialog: the
// desktop portal's on Linux, the shell's on Windows, and the open panel on macOS.
package pathdialog

import (
	"context"
	"errors"
)

// Request says what to ask for.
type Request struct {
	// Title is the dialog's title.
	Title string
	// Folder asks for a folder, not a file.
	Folder bool
	// Parent is the X11 window or the HWND that owns the dialog, or 0 if it is unknown.
	Parent uintptr
}

// ErrUnavailable means that this desktop has no such dialog, so the caller should draw its own.
// Choose wraps it with the reason: test for it with errors.Is.
var ErrUnavailable = errors.New("this desktop has no dialog for choosing a file")

// Choose shows the dialog and returns the chosen path, or "" and nil when the player cancels.
// It blocks, so it must not be called on the goroutine that draws the window.
//
// When ctx ends, Choose returns its error and closes the dialog. On macOS the dialog stays
// until the player closes it, and the answer is dropped.
func Choose(ctx context.Context, request Request) (string, error) {
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	type answer struct {
		path string
		err  error
	}
	// Closing a dialog can need the thread of the window that owns it. The dialog has its own
	// goroutine, so that a window that is quitting can wait for Choose without a deadlock.
	answers := make(chan answer, 1)
	go func() {
		path, err := showDialog(ctx, request)
		answers <- answer{path, err}
	}()
	select {
	case got := <-answers:
		// A dialog that ctx has closed looks cancelled or broken, and was neither.
		if ctx.Err() != nil {
			return "", ctx.Err()
		}
		return got.path, got.err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
