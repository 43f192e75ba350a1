// Package applog sends Porthole's own log to a file in its home.
package applog

import (
	"log/slog"
	"os"
	"path/filepath"
	"runtime/debug"

	"porthole/internal/home"
	"porthole/internal/logfile"
)

// Path returns where a home's log is.
func Path(h home.Home) string { return filepath.Join(h.Logs, "porthole.log") }

// Start points packages slog and log at the home's log, which is made at the first line.
func Start(h home.Home) {
	slog.SetDefault(slog.New(slog.NewTextHandler(logfile.New(Path(h), 1<<20), nil)))
}

// WatchForCrash has the runtime write to a file if this process crashes. It returns the report
// of the last one that did, the first time that it finds it, and otherwise "".
func WatchForCrash(h home.Home) (report string) {
	watch := filepath.Join(h.Logs, ".crash")
	if info, err := os.Stat(watch); err == nil && info.Size() > 0 && os.Rename(watch, filepath.Join(h.Logs, "crash.txt")) == nil {
		report = filepath.Join(h.Logs, "crash.txt")
	}
	_ = os.MkdirAll(h.Logs, 0o700)
	if file, err := os.OpenFile(watch, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600); err == nil {
		_ = debug.SetCrashOutput(file, debug.CrashOptions{})
		_ = file.Close()
	}
	return report
}
