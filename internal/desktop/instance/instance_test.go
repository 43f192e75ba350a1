package instance

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

func TestSecondStartHandsOver(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "window")
	first, err := Claim(dir, "first")
	if err != nil {
		t.Fatal(err)
	}
	if info, _ := os.Stat(dir); runtime.GOOS != "windows" && info.Mode().Perm() != 0o700 {
		t.Errorf("the folder's mode is %v", info.Mode())
	}
	stale := filepath.Join(dir, "0.json")
	if err := os.WriteFile(stale, []byte(`"stale"`), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Chtimes(stale, time.Time{}, time.Now().Add(-time.Hour)); err != nil {
		t.Fatal(err)
	}
	got := make(chan string, 2)
	go first.Serve(t.Context(), func(request string) { got <- request })
	if _, err := Claim(dir, "second"); !errors.Is(err, ErrHandedOver) || <-got != "second" {
		t.Errorf("the second start gave %v", err)
	}
	first.Close()
}

func TestAStartTakesOverFromAWindowThatIsClosing(t *testing.T) {
	dir := t.TempDir()
	first, _ := Claim(dir, 1)
	ctx, end := context.WithCancel(t.Context())
	go func() {
		first.Serve(ctx, func(int) { end() })
		first.Close()
	}()
	second, err := Claim(dir, 2)
	if entries, _ := os.ReadDir(dir); err != nil || len(entries) != 1 {
		t.Fatalf("%v, leaving %v", err, entries)
	}
	second.Close()
}
