package logs

import (
	"log/slog"
	"os"
	"path/filepath"
	"runtime/debug"

	"porthole/internal/home"
)

// OwnPath returns where a home's log is.
func OwnPath(h home.Home) string { return filepath.Join(h.Logs, "porthole.log") }

// StartOwn points packages slog and log at the home's log, which is made at the first line.
func StartOwn(h home.Home) {
	file := New(OwnPath(h), 1<<20)
	slog.SetDefault(slog.New(slog.NewTextHandler(file, nil)))
}

// WatchForCrash has the runtime write to a file if this process crashes. If an earlier process has left
// a report there, that is renamed and its path is returned, so each crash is reported once. Otherwise it returns "".
func WatchForCrash(h home.Home) (report string) {
	crashOutput := filepath.Join(h.Logs, ".crash")
	if info, err := os.Stat(crashOutput); err == nil && info.Size() > 0 {
		kept := filepath.Join(h.Logs, "crash.txt")
		if err := os.Rename(crashOutput, kept); err == nil {
			report = kept
		}
	}
	_ = os.MkdirAll(h.Logs, 0o700)
	if file, err := os.OpenFile(crashOutput, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600); err == nil {
		_ = debug.SetCrashOutput(file, debug.CrashOptions{})
		_ = file.Close()
	}
	return report
}
