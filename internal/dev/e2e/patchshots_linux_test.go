//go:build screenshots

package e2e

import (
	"testing"
	"time"

	"porthole/internal/dev/sandbox"
)

func patchDay(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour, ArchiveSize: 1})
	s.must(s.desk.StartKeyring())
	s.remember("alice")
	s.stopGames()
	s.publishSlowPatch()
	s.window()
	s.pause()
	s.shoot("77-getting-an-update")
	s.press("<ctrl+2>")
	s.shoot("78-update-from-another-tab")
	s.press("<ctrl+1>", "<Return>")
	s.shoot("79-play-joins-the-update")
}
