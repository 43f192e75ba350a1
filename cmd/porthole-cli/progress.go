package main

import (
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"porthole/games/update"
	"porthole/internal/plain"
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
	// A check that is over in a moment is not worth a line.
	changed := l.shown.IsZero() || p.Phase != l.phase
	if l.phase = p.Phase; changed || time.Since(l.shown) > 2*time.Second {
		if l.shown = time.Now(); !changed || p.Phase != update.Checking {
			fmt.Fprintln(os.Stderr, text)
		}
	}
}

// clear makes way for an ordinary line.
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

// result writes a line to standard output.
func (t *terminal) result(format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.progress.clear()
	fmt.Println(plain.Text(fmt.Sprintf(format, args...)))
}
