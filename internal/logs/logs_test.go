package logs

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestLogIsBoundedAndItsTailSpansTheRotation(t *testing.T) {
	path := filepath.Join(t.TempDir(), "logs", "game.log")
	log := New(path, 50)
	for i := range 101 {
		fmt.Fprintf(log, "\x1b[1m%05d\n", i)
	}
	log.Close()
	for _, name := range []string{path, path + ".1"} {
		if info, err := os.Stat(name); err != nil || info.Size() > 50 {
			t.Errorf("%s: %v, %v", name, info, err)
		}
	}
	if got, want := Tail(path, 3), "00098\n00099\n00100"; got != want {
		t.Errorf("tail is %q, want %q", got, want)
	}
}
