// Package logs writes logs that cannot fill a disk: each game's, and Porthole's own.
package logs

import (
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"porthole/internal/home"
	"porthole/internal/text/plain"
)

// File is a log that moves to its name plus ".1" when it has grown past a limit.
type File struct {
	mu    sync.Mutex
	path  string
	limit int64
	file  *os.File
	size  int64
}

// New returns the log at path. It is opened for appending at the first write.
func New(path string, limit int64) *File { return &File{path: path, limit: limit} }

// Write implements io.Writer.
func (f *File) Write(p []byte) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.file == nil {
		if err := f.open(); err != nil {
			return 0, err
		}
	}
	if f.size >= f.limit {
		_ = f.file.Close()
		_ = os.Rename(f.path, f.path+".1") // if another process holds it, the next write tries again
		if err := f.open(); err != nil {
			return 0, err
		}
	}
	n, err := f.file.Write(p)
	f.size += int64(n)
	return n, err
}

func (f *File) open() (err error) {
	if err := os.MkdirAll(filepath.Dir(f.path), 0o700); err != nil {
		return err
	}
	f.file, err = os.OpenFile(f.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	f.size, err = f.file.Seek(0, io.SeekEnd)
	return err
}

// Close closes the log until the next write.
func (f *File) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	file := f.file
	f.file = nil
	if file == nil {
		return nil
	}
	return file.Close()
}

// Tail returns the last lines of the log at path, safe to show. It is "" if there is no log.
func Tail(path string, lines int) string {
	all := strings.Split(plain.Text(readEnd(path+".1")+readEnd(path)), "\n")
	last := all[max(len(all)-lines, 0):]
	for i, line := range last {
		last[i] = plain.Shorten(line, 300)
	}
	return strings.Join(last, "\n")
}

// readEnd returns the last 16 KiB of a file, or "" if it cannot be read.
func readEnd(path string) string {
	const most = 16 << 10
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	_, _ = file.Seek(-most, io.SeekEnd) // a shorter file is read from its start
	data, _ := io.ReadAll(io.LimitReader(file, most))
	return string(data)
}

// OwnPath returns where a home's log is.
func OwnPath(h home.Home) string { return filepath.Join(h.Logs, "porthole.log") }

// StartOwn points packages slog and log at the home's log, which is made at the first line.
func StartOwn(h home.Home) {
	file := New(OwnPath(h), 1<<20)
	slog.SetDefault(slog.New(slog.NewTextHandler(file, nil)))
}
