//go:build screenshots

package e2e

import (
	"testing"

	"porthole/internal/dev/sandbox"
)

func atTwiceTheScale(t *testing.T, theme string) {
	s := studioOn(newRigOnScreen(t, sandbox.Setup{}, 3840, 2160), theme)
	s.must(s.desk.SetDPI("192"))
	s.listAsSaved("alice", "bob", "carol", "dave")
	s.window()
	s.awaitSize(1920, 1240)
	s.pause()
	s.save("90-accounts-" + theme + "-200-percent")
	s.press("<Tab>", "<Return>", "erin", "<Tab>", "<Caps_Lock>", "abc")
	s.pause()
	s.save("91-caps-lock-" + theme + "-200-percent")
	s.showTab(settingsTab)
	s.pause()
	s.save("92-settings-" + theme + "-200-percent")
}

// inANarrowTile has less room than the window asks for.
func inANarrowTile(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{})
	s.listAsSaved("alice", "bob", "carol", "dave")
	s.window()
	s.pause()
	narrow := screenshotSize{"narrow", "440", "520"}
	s.shootAt("93-accounts", narrow, func() {})
	s.showTab(settingsTab)
	s.shootAt("94-settings", narrow, func() {})
}
