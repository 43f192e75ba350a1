//go:build unix

package accounts

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"porthole/internal/dev/authtest"
)

func TestAHomeThatWasMovedAndLinkedBack(t *testing.T) {
	for name, save := range savers {
		for _, playFirst := range []bool{false, true} {
			ring, root := authtest.Keyring(t.TempDir()), t.TempDir()
			home, elsewhere := filepath.Join(root, "home"), filepath.Join(root, "elsewhere")
			state := filepath.Join(home, "state")
			save(t, state, ring)
			must(t, errors.Join(os.Rename(home, elsewhere), os.Symlink(elsewhere, home)))
			if playFirst && secretOfAlice(t, state, ring) != "one" {
				t.Errorf("%s: the password is lost", name)
			}
			must(t, Open(state, ring).Forget(t.Context(), "ttr", "alice"))
			if left := ring.Secrets(); left != nil {
				t.Errorf("%s: the keyring holds %q", name, left)
			}
		}
	}
}
