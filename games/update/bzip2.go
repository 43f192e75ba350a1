package update

import (
	"errors"

	"porthole/games/update/internal/bunzip"
	"porthole/internal/fault"
)

var errCorrupt = fault.BadDownload.New("its download is corrupt or cut short. Try again later")

// An unpacker reads bzip2, and words a corrupt archive for the player.
type unpacker struct{ *bunzip.Reader }

func (u unpacker) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if errors.Is(err, bunzip.ErrCorrupt) {
		err = errCorrupt
	}
	return n, err
}
