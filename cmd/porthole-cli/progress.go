package main

import (
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"porthole/games/update"
	"porthole/internal/text/plain"
)

// A progressLine is an update's progress on standard error: one line that is rewritten on a
// terminal, and a line every few seconds in a log.
type progressLine struct {
	phase update.Phase
	shown time.Time
	width int // of what is on screen now
}

func (l *progressLine) show(p update.Progress) {
	text := strings.TrimSuffix(p.Title()+": "+p.Detail(", "), ": ")
	if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil {
		text = plain.Shorten(text, max(columns-1, 20))
		fmt.Fprintf(os.Stderr, "\r%-*s", l.width, text)
		l.width = len([]rune(text))
		return
	}
	changed := l.shown.IsZero() || p.Phase != l.phase
	l.phase = p.Phase
	if !changed && time.Since(l.shown) <= 2*time.Second {
		return
	}
	l.shown = time.Now()
	// The check of the files is often over in a moment, so it gets a line only once it has lasted a while.
	if changed && p.Phase == update.Checking {
		return
	}
	fmt.Fprintln(os.Stderr, text)
}

// clear erases the progress from the screen, so that an ordinary line can be printed.
func (l *progressLine) clear() {
	if l.width > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", l.width, "")
		l.width = 0
	}
}

func (t *terminal) showProgress(p update.Progress) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.asking {
		t.progress.show(p)
	}
}
