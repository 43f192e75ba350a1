// Package applog sends Porthole's own log to a file in its home.
package applog

import (
	"log/slog"
	"path/filepath"

	"porthole/internal/home"
	"porthole/internal/logfile"
)

// Path returns where a home's log is.
func Path(h home.Home) string { return filepath.Join(h.Logs, "porthole.log") }

// Start points packages slog and log at the home's log, which is made at the first line.
func Start(h home.Home) {
	slog.SetDefault(slog.New(slog.NewTextHandler(logfile.New(Path(h), 1<<20), nil)))
}
