//go:build !windows

package config

import (
	"os"
	"strings"
	"testing"
)

func TestACodePageIsAWarningAndIsBackedUp(t *testing.T) {
	path := write(t, cyrillic)
	if c := load(t, path); len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "not UTF-8") {
		t.Errorf("got %+v", c)
	}
	err := EditSettings(path, func(s *Settings) { s.Theme = "dark" })
	if backup, _ := os.ReadFile(path + ".bak"); err != nil || string(backup) != cyrillic {
		t.Errorf("%v, and the backup is %q", err, backup)
	}
}
