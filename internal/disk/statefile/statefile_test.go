package statefile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func TestConcurrentUpdatesLoseNothing(t *testing.T) {
	f := File[int]{Path: filepath.Join(t.TempDir(), "new", "count.json"), Version: 1}
	var wg sync.WaitGroup
	for range 30 {
		wg.Go(func() {
			if err := f.Update(func(n *int) error { *n++; return nil }); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	if n, err := f.Load(); n != 30 || err != nil {
		t.Errorf("count is %d, %v", n, err)
	}
}

func TestUnreadableFilesAreLeftAlone(t *testing.T) {
	for content, newer := range map[string]bool{
		``: false, `{"version":1,"da`: false, `{}`: false, `null`: false, `{"version":1,"data":"x"}`: false,
		`{"version":2,"data":["another shape"]}`: true,
	} {
		f := File[int]{Path: filepath.Join(t.TempDir(), "count.json"), Version: 1}
		if err := os.WriteFile(f.Path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		err := f.Update(func(*int) error { return nil })
		if err == nil || errors.Is(err, ErrNewer) != newer {
			t.Errorf("%q: error is %v", content, err)
		}
		if after, _ := os.ReadFile(f.Path); string(after) != content {
			t.Errorf("%q became %q", content, after)
		}
	}
}

func TestABlankedFileIsDamagedUnlessItIsExpendable(t *testing.T) {
	f := File[int]{Path: filepath.Join(t.TempDir(), "n.json"), Version: 1}
	if err := os.WriteFile(f.Path, make([]byte, 100), 0o600); err != nil {
		t.Fatal(err)
	}
	count := func(n *int) error {
		*n++
		return nil
	}
	if err := f.Update(count); err == nil || !strings.Contains(err.Error(), "damaged (it is blank") {
		t.Errorf("got %v", err)
	}
	f.Expendable = true
	err := f.Update(count)
	if n, _ := f.Load(); n != 1 || err != nil {
		t.Errorf("got %d, %v", n, err)
	}
}
