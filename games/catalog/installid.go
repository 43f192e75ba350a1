package catalog

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"path/filepath"

	"porthole/internal/disk/statefile"
	"porthole/internal/home"
)

// installID returns this home's random name at one server. Each server gets another, so that
// two of them cannot tell that they are seeing the same computer.
func installID(h home.Home, origin string) string {
	seed := rand.Text()
	file := statefile.File[string]{Path: filepath.Join(h.State, "install.json"), Version: 1, Expendable: true}
	// If the seed cannot be saved, the id lasts only until Porthole exits.
	_ = file.Update(func(kept *string) error {
		seed = cmp.Or(*kept, seed)
		*kept = seed
		return nil
	})
	sum := sha256.Sum256([]byte(seed + origin))
	return hex.EncodeToString(sum[:16])
}
