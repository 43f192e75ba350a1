package packs

import (
	"fmt"
	"runtime"

	"porthole/internal/disk/access"
	"porthole/internal/fault"
	"porthole/internal/text/plain"
)

// ErrRunning says that nothing was changed, because the game is running.
var ErrRunning = fault.Advice.New("packs cannot be changed while the game is running. Close the game, then try again")

// A flaw is what is wrong with a file, in words that follow its name.
type flaw string

func (f flaw) Error() string { return string(f) }

// refuse returns the error for a file or a name that the player gave. It puts a flaw after its subject, which is a quoted name.
func refuse(subject string, cause flaw) error {
	return fault.WrongInput.New(subject + " " + string(cause))
}

// quote makes a file's name safe to show. The marks also keep plain.Sentence from giving the name a capital.
func quote(name string) string { return `"` + plain.Line(name) + `"` }

// diskError says which action failed on this machine's disk, and gives the failure its kind. It returns nil for nil.
func diskError(action string, err error) error {
	switch kind := fault.OfDisk(err, runtime.GOOS); {
	case err == nil:
		return nil
	case kind == fault.DiskFull:
		return kind.Errorf("could not %s: there is no space left on the disk. Free some, then try again", action)
	case kind == fault.ReadOnly:
		return kind.Errorf("could not %s: %w", action, access.ExplainInGame(err))
	}
	return fmt.Errorf("could not %s: %w", action, err)
}
