package e2e

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// editGameSettings opens the first tab's settings, and types an argument into them.
func (r *rig) editGameSettings() {
	r.Helper()
	const gameSettingsX, gameSettingsY = 830, 574
	r.click(gameSettingsX, gameSettingsY, 1)
	time.Sleep(2 * time.Second) // the form opens once config.toml has been read
	r.press("<Tab>", "<Tab>", "<Tab>", "--typed")
}

func (r *rig) awaitSavedArgument() {
	r.Helper()
	r.await("the edit to be saved", func() bool {
		saved, err := config.Load(r.home.ConfigFile)
		return err == nil && strings.Contains(saved.Game("ttr").Args.String(), "--typed")
	})
}

func TestClosingOverUnsavedSettingsAsksFirst(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.must(r.desk.StartWindowManager())
	r.window()
	r.editGameSettings()
	r.press("<alt+F4>")
	r.awaitLog("without saving")
	r.press("<alt+F4>", "<Return>", "<Return>") // a second click asks nothing more, and the keyboard starts on Keep editing
	r.awaitSavedArgument()

	r.editGameSettings()
	r.press("<alt+F4>")
	r.awaitLog("without saving")
	r.press("<Tab>", "<Return>")
	r.await("the window to close", func() bool { return r.desk.Window("Porthole") == "" })
}

func TestASecondStartOverUnsavedSettingsAsksFirst(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.window()
	r.editGameSettings()
	r.run(filepath.Join(bin, "porthole"), "--game", "ttr")
	r.awaitLog("without saving")
	r.press("<Return>", "<Return>")
	r.awaitSavedArgument()

	r.editGameSettings()
	r.run(filepath.Join(bin, "porthole"), "--game", "tlopo", "--user", "alice")
	r.awaitLog("without saving")
	r.press("<Tab>", "<Return>", sandbox.Password, "<Return>")
	r.awaitVisits("alice")
	if game := r.box.Visits()[0].Game; game != "tlopo" {
		t.Errorf("the game was %s", game)
	}
}

func TestEscapeLeavesSettingsAndAddServer(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.window("--game", "tlopo", "--user", "alice")
	const gearX, plusX, tabsY = 929, 883, 22
	for i, x := range []int{gearX, plusX} {
		r.click(x, tabsY, 1)
		r.press("<Escape>", sandbox.Password, "<Return>")
		r.awaitVisits(strings.TrimSpace(strings.Repeat("alice ", i+1)))
		r.awaitLog("state=Ended")
	}
}
