package drive

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestADriveLetterThatIsNotThere(t *testing.T) {
	r := Register{t.TempDir()}
	if err := r.Check(`Q:\Games\Toontown`); err == nil || !strings.Contains(err.Error(), `missing (Q:\Games\Toontown)`) {
		t.Errorf("got %v", err)
	}
	if err := r.Check(filepath.Join(t.TempDir(), "deleted", "Toontown")); err != nil {
		t.Error(err)
	}
}
