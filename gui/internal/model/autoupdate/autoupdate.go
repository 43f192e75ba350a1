// Package autoupdate fetches a game's patch while the window is open, so that Play has nothing to wait for.
//
// It runs the same update as Play does, and so holds the lock of the game's folder meanwhile. That is how
// Play joins it: Play's own update waits for the lock, and then checks the manifest for itself.
package autoupdate

import (
	"context"
	"errors"
	"slices"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/games/update"
	"porthole/internal/disk"
)

const (
	// checkEvery is the time between two checks.
	checkEvery = 15 * time.Minute
	// longestPause bounds that time after downloads that have failed.
	longestPause = 4 * time.Hour
)

// Owner is what an Updater needs of the model.
type Owner struct {
	Launcher *games.Launcher
	// Life ends every download.
	Life context.Context
	// Go runs work on another goroutine. It is called with the owner's lock held.
	Go func(work func())
	// Change runs an edit with the owner's lock held, and has the window show it.
	Change func(edit func())
	// Ended is told, without the lock, of each check that ran to its end, or was stopped after it had found a patch.
	Ended func(isUpToDate bool)
}

// Updater keeps one game up to date. Its methods return at once, and need the owner's lock held.
type Updater struct {
	owner Owner
	// due is when the next check may begin.
	due time.Time
	// pause is the time from one check to the next.
	pause time.Duration
	// isDeclined says that the player has cancelled an update, and has not run one since.
	isDeclined bool
	// current is nil unless a check is under way.
	current *check
}

// A check is one look at the manifest, and the download that may follow.
type check struct {
	cancel   context.CancelFunc
	progress update.Progress
	// hasDownloaded says that some bytes of a patch have come.
	hasDownloaded bool
}

func (c *check) hasFoundPatch() bool { return c.progress.Phase >= update.Downloading }

// New returns an updater whose first check is due.
func New(owner Owner) *Updater { return &Updater{owner: owner, pause: checkEvery} }

// StartIfDue begins a check, unless it is too soon for one.
func (u *Updater) StartIfDue(g *games.Game) {
	if u.IsChecking() || u.isDeclined || time.Now().Before(u.due) {
		return
	}
	ctx, cancel := context.WithCancel(u.owner.Life)
	c := &check{cancel: cancel}
	u.current = c
	u.owner.Go(func() {
		defer cancel()
		err := patch(ctx, u.owner.Launcher, g, func(progress update.Progress) {
			u.owner.Change(func() {
				c.progress = progress
				c.hasDownloaded = c.hasDownloaded || progress.Bytes > 0
			})
		})
		hasNews := ctx.Err() == nil && !errors.Is(err, errNotInstalled)
		u.owner.Change(func() {
			u.end(c, err)
			hasNews = hasNews || c.hasFoundPatch()
		})
		if hasNews {
			u.owner.Ended(err == nil)
		}
	})
}

func (u *Updater) end(c *check, err error) {
	if u.current != c { // it was stopped
		return
	}
	u.current = nil
	// A file that is bad on the server would otherwise be downloaded again four times an hour, all day.
	if err != nil && c.hasFoundPatch() {
		u.pause = min(2*u.pause, longestPause)
	} else {
		u.pause = checkEvery
	}
	u.due = time.Now().Add(u.pause)
}

// IsChecking reports whether a check, or its download, is under way.
func (u *Updater) IsChecking() bool { return u.current != nil }

// Download returns how far a patch has come, and whether one is being fetched.
func (u *Updater) Download() (progress update.Progress, isUnderWay bool) {
	if !u.IsChecking() || !u.current.hasFoundPatch() {
		return update.Progress{}, false
	}
	return u.current.progress, true
}

// IsWorthShowing reports whether bytes of a patch have come. A check that finds nothing, or gets nothing, never shows.
func (u *Updater) IsWorthShowing() bool { return u.IsChecking() && u.current.hasDownloaded }

// Interrupt stops a check that is under way, and leaves it due. What it has downloaded is kept.
func (u *Updater) Interrupt() {
	if u.IsChecking() {
		u.current.cancel()
		u.current = nil
	}
}

// Decline stops a check, and begins no other until the player has run an update, or has turned this off and on.
// A download that came back by itself would make Cancel useless on a connection that is paid by the byte.
func (u *Updater) Decline() {
	u.Interrupt()
	u.isDeclined = true
}

// Reset stops a check, and forgets the earlier ones and any Decline.
func (u *Updater) Reset() {
	u.Interrupt()
	u.due = time.Time{}
	u.pause = checkEvery
	u.isDeclined = false
}

// InterruptUnlessDownloading is for when an update of the player's own is waiting. Waiting for a
// check that has not begun to download would only fetch the manifest twice.
func (u *Updater) InterruptUnlessDownloading() {
	if u.IsChecking() && !u.current.hasFoundPatch() {
		u.Interrupt()
	}
}

// NotePlayersUpdate is told how an update of the player's own has ended, and at which phase. That counts as a check.
func (u *Updater) NotePlayersUpdate(last update.Phase, err error) {
	u.isDeclined = false
	u.due = time.Now().Add(checkEvery)
	_, hadJoined := u.Download()
	if errors.Is(err, context.Canceled) && (hadJoined || last == update.Downloading) {
		u.Decline()
	}
}

var (
	errNotInstalled = errors.New("the game has not been installed")
	errNobodyToAsk  = errors.New("an update in the background asks nothing")
)

// patch updates a game that is installed, and waits. The launcher logs how it ended.
func patch(ctx context.Context, launcher *games.Launcher, g *games.Game, report func(update.Progress)) error {
	// The folder may be on a disk that has stopped answering, which must not keep the window from closing.
	isInstalled := make(chan bool, 1)
	go func() { isInstalled <- wasInstalledHere(g) }()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case is := <-isInstalled:
		if !is {
			return errNotInstalled
		}
	}
	play := launcher.Update(g, games.Options{}, absentPlayer{report: report})
	context.AfterFunc(ctx, play.Cancel)
	return play.Wait()
}

// wasInstalledHere reports whether an update has finished in the game's folder, and the game is still there.
// The record alone is no proof: it lies in a hidden folder, which stays when a player deletes the game by hand.
func wasInstalledHere(g *games.Game) bool {
	install := update.Inspect(g.Dir)
	isThere := func(program string) bool { return disk.IsFileIn(g.Dir, program) }
	hasProgram := isThere(install.Exec) || slices.ContainsFunc(g.Executables, isThere)
	return install.Complete && !install.Interrupted && (hasProgram || update.IsWhole(g.Dir))
}

// An absentPlayer is the games.Player of an update that nobody is watching.
type absentPlayer struct{ report func(update.Progress) }

func (p absentPlayer) Changed(state games.State) {
	if state.Stage == games.Updating {
		p.report(state.Progress)
	}
}

func (absentPlayer) Warn(error) {}

func (absentPlayer) Confirm(context.Context, games.Question) (bool, error) {
	return false, errNobodyToAsk
}

func (absentPlayer) Password(context.Context, string) (string, error) { return "", errNobodyToAsk }

func (absentPlayer) Passphrase(context.Context, bool) (string, error) { return "", errNobodyToAsk }

func (absentPlayer) Code(context.Context, auth.CodeRequest) (string, error) {
	return "", errNobodyToAsk
}

func (absentPlayer) Notice(context.Context, *auth.Refusal) error { return errNobodyToAsk }
