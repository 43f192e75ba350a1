package logs

import (
	"os"
	"path/filepath"
	"runtime/debug"

	"porthole/internal/disk"
	"porthole/internal/home"
)

// crashOutputPath is where the runtime writes at a crash.
func crashOutputPath(h home.Home) string { return filepath.Join(h.Logs, ".crash") }

// crashReportPath is where a player is sent to find what it wrote.
func crashReportPath(h home.Home) string { return filepath.Join(h.Logs, "crash.txt") }

// WatchForCrash has the runtime write to a file if this process crashes. If an earlier process has left
// a report there, that is renamed and its path is returned, so each crash is reported once. Otherwise it returns "".
func WatchForCrash(h home.Home) (report string) {
	crashOutput := crashOutputPath(h)
	if info, err := os.Stat(crashOutput); err == nil && info.Size() > 0 {
		kept := crashReportPath(h)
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

// CopyCrashReport returns the path of the report of a process that has just crashed, or "" if it left none.
// The next WatchForCrash still learns of that crash.
func CopyCrashReport(h home.Home) (report string) {
	output, _ := disk.Read(crashOutputPath(h), 16*disk.MiB)
	if len(output) == 0 || disk.Write(crashReportPath(h), output, 0o600) != nil {
		return ""
	}
	return crashReportPath(h)
}
