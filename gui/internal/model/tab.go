package model

import (
	"slices"
	"time"

	"porthole/auth"
	"porthole/gui/internal/model/autoupdate"
	"porthole/gui/internal/notice"
)

// A tab is what the model keeps about one game, beside the catalog and the accounts.
type tab struct {
	// notices say how the last press of Play or Install went, and endings how its games ended.
	notices, endings []notice.Notice
	// notBefore is when a server that said "too fast" may be asked again.
	notBefore   time.Time
	files       FilesState
	prefixOwner string
	// filesChecks counts the looks at the game's folder, so that a slow one cannot replace a newer one.
	filesChecks int
	played      map[string]time.Duration // by user
	// hasBeenShown says that this has been the current tab, which is when its automatic updates begin.
	hasBeenShown bool
	autoUpdater  *autoupdate.Updater
	// autoUpdateID is the id of the Attempt that shows autoUpdater's download.
	autoUpdateID AttemptID
	// refused are the remembered users whose saved login has not served since they last played.
	refused map[string]bool
	// isRetryingFeeds says that the player has asked for the live information again.
	isRetryingFeeds bool
	console         consoleSession
	packs           packState
	liveWatch       liveWatch
	liveNews        liveNews
	// signupRules are read with the catalog. They hold functions, so two snapshots are equal only if they share them.
	signupRules []auth.Rule
}

// forget drops what the tab says of an account.
func (t *tab) forget(user string) {
	t.notices = slices.DeleteFunc(t.notices, func(n notice.Notice) bool { return slices.Contains(n.Users, user) })
	t.dropEndingsOf(user)
	delete(t.refused, user)
}

// dropEndingsOf takes away what the tab says of a user's last game. For "", which is an update, it takes away everyone's.
func (t *tab) dropEndingsOf(user string) {
	t.endings = slices.DeleteFunc(t.endings, func(n notice.Notice) bool { return user == "" || slices.Contains(n.Users, user) })
}
