// Package fonts keeps a damaged font of the system's from taking the window down.
//
// Fyne finds the system's fonts through go-text's fontscan, and loads one when its own lack a letter. A damaged font can make
// either panic, use up the memory or never return, and Fyne has no way to leave one out. But fontscan scans only once in a
// process, for whoever asks first, and does not open a file that its index lists as holding no font. So Load asks first,
// with an index of our own that says so of each damaged file. The player's files are only ever read.
//
// A file that is new or has changed is tried by the checker, which is our own program run again, since only a process can be
// stopped when it hangs or fills the memory. Each gets a quick trial of all that the scan reads. A thorough one draws every
// letter, which for a whole system's fonts would take minutes, so it is given a short time, the likeliest files first.
// If a font then crashes the window all the same, the next start gives it much longer.
// An ordinary start only lists the folders, and starts no process.
package fonts

import (
	"io"
	"log"
	"log/slog"
	"os"
	"strings"

	"github.com/go-text/typesetting/fontscan"

	"porthole/internal/disk"
)

// quiet takes fontscan's remarks, which are about folders and settings that every system lacks.
var quiet = log.New(io.Discard, "", 0)

// Load reads the system's fonts without the damaged ones, and must return before Fyne measures any text.
// It keeps what it has learnt in dir. crashReport is the file that the last run left when it crashed, or "".
// The program must call RunChecker first thing in main.
func Load(dir, crashReport string) {
	if isFromAFont(crashReport) {
		doubtRecord(dir)
	}
	err := loadWithIndexIn(dir)
	if err == nil {
		return
	}
	// The window needs its fonts also when the home cannot be written.
	temporary, err := os.MkdirTemp("", "porthole-fonts")
	if err == nil {
		defer os.RemoveAll(temporary)
		err = loadWithIndexIn(temporary)
	}
	if err != nil {
		slog.Warn("the system's fonts could not be checked", "error", err)
		scan("")
	}
}

// isFromAFont looks only at the goroutines that were running, since after a signal the report has them all.
func isFromAFont(crashReport string) bool {
	report, _ := disk.Read(crashReport, 16*disk.MiB)
	for stack := range strings.SplitSeq(string(report), "\n\n") {
		if strings.Contains(stack, " [running") && strings.Contains(stack, "github.com/go-text/") {
			return true
		}
	}
	return false
}

// loadWithIndexIn fails only if dir cannot be written, and has then not used up the process's one scan.
func loadWithIndexIn(dir string) error {
	if err := checkIndexIsWritable(dir); err != nil {
		return err
	}
	files := listFiles()
	known := loadRecord(dir)
	tried := check(known.plan(files))
	known.note(tried)
	damaged := known.damagedAmong(files)
	// A damaged file is put in the index at every start, since fontscan begins a new one if a power cut has spoilt the old.
	if len(tried)+len(damaged) > 0 {
		if err := reviseIndex(dir, tried, damaged); err != nil {
			return err
		}
	}
	if len(tried) > 0 {
		known.save(dir)
	}
	for _, file := range damaged {
		slog.Warn("a damaged font is left out", "file", file.Path, "damage", file.Damage)
	}
	if panicked := scan(dir); panicked {
		doubtRecord(dir)
	}
	return nil
}

// scan has fontscan read the fonts, with its index in dir, or in its usual place for "".
// If that fails, the window has only Porthole's own fonts.
func scan(dir string) (panicked bool) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Warn("the system's fonts are left out", "cause", cause)
			panicked = true
		}
	}()
	if _, err := fontscan.SystemFonts(quiet, dir); err != nil {
		slog.Warn("the system's fonts are left out", "error", err)
	}
	return false
}
