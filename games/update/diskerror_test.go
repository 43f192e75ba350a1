package update

import (
	"io/fs"
	"strings"
	"syscall"
	"testing"
)

func TestAppManagementsRefusalHasItsOwnCure(t *testing.T) {
	const inApp = "/g/Toontown Rewritten.app/Contents/MacOS/TTREngine"
	for _, c := range []struct {
		system, path string
		errno        syscall.Errno
		want         string
	}{
		{"darwin", inApp, syscall.EPERM, "App Management"},
		{"darwin", inApp, syscall.EROFS, "read-only"},
		{"darwin", "/g/phase_3.mf", syscall.EPERM, "read-only"},
		{"linux", inApp, syscall.EPERM, "read-only"},
	} {
		failure := &diskError{&fs.PathError{Op: "open", Path: c.path, Err: c.errno}}
		if got := failure.describe(c.system); !strings.Contains(got, c.want) {
			t.Errorf("%+v: %s", c, got)
		}
	}
}
