package release

import (
	"errors"
	"path/filepath"
	"time"

	"porthole/internal/disk/statefile"
)

// checkEvery is the least time between two checks by the windows of one home.
const checkEvery = 24 * time.Hour

// Memory is what one home remembers of its checks, and of the player's answers.
type Memory struct {
	// State is the home's folder of that name.
	State string
}

type remembered struct {
	// Checked is when the list was last asked for, whether or not it came, or when the player pressed Later after that.
	Checked time.Time `json:"checked"`
	Latest  News      `json:"latest,omitzero"`
	// Postponed says that the player has pressed Later since the last check.
	Postponed bool `json:"postponed,omitempty"`
	// Skipped is a version that the player does not want to hear of again.
	Skipped string `json:"skipped,omitempty"`
}

func (m Memory) file() statefile.File[remembered] {
	return statefile.File[remembered]{Path: filepath.Join(m.State, "release.json"), Version: 1}
}

// DownloadDir is where an installer waits to be run.
func (m Memory) DownloadDir() string { return filepath.Join(m.State, "installer") }

// change starts a damaged file afresh. Nothing in it is precious, and a file that stayed damaged would end the checks for good.
func (m Memory) change(edit func(*remembered) error) error {
	return statefile.Locked(m.file().Path, func() error {
		r, _ := m.file().Load()
		if err := edit(&r); err != nil {
			return err
		}
		return m.file().Save(r)
	})
}

// ClaimCheck reports whether a day has passed since the last check, and if so counts this moment as the next.
// Where that cannot be written down it reports false, or every start of the window would make a request.
func (m Memory) ClaimCheck() bool {
	err := m.change(func(r *remembered) error {
		// A check in the future was made by a clock that has been set back since.
		if since := time.Since(r.Checked); since >= 0 && since < checkEvery {
			return errors.New("too soon")
		}
		r.Checked = time.Now()
		r.Postponed = false
		return nil
	})
	return err == nil
}

// CancelClaim makes a check due again, after one that had no network and so reached nobody.
func (m Memory) CancelClaim() error {
	return m.change(func(r *remembered) error {
		r.Checked = time.Time{}
		return nil
	})
}

// Learn keeps the news of a check, for the starts of the window until the next.
func (m Memory) Learn(latest News) error {
	return m.change(func(r *remembered) error {
		r.Latest = latest
		return nil
	})
}

// Postpone takes the offer away until the next check, which it puts off for a whole day.
func (m Memory) Postpone() error {
	return m.change(func(r *remembered) error {
		r.Postponed = true
		r.Checked = time.Now()
		return nil
	})
}

// Skip takes the offer of one version away for good.
func (m Memory) Skip(version string) error {
	return m.change(func(r *remembered) error {
		r.Skipped = version
		return nil
	})
}

// Offer returns the release to tell the player of, and whether there is one.
func (m Memory) Offer() (News, bool) {
	r, _ := m.file().Load()
	if !r.Latest.IsNewer() || r.Postponed || r.Latest.Version == r.Skipped {
		return News{}, false
	}
	return r.Latest, true
}
