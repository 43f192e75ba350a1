package gui

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/winetest"
)

const steamsList = ".steam/steam/userdata/11/config/shortcuts.vdf"

// steamItems opens a row's menu, and returns those of its items that are about Steam.
func (r *rig) steamItems(row string) (labels []string) {
	r.Helper()
	test.TapSecondary(r.row(row))
	menu := r.w.native.Canvas().Focused().(*widget.PopUpMenu)
	defer menu.Dismiss()
	for _, item := range menu.Items {
		for _, part := range test.WidgetRenderer(item.(fyne.Widget)).Objects() {
			if text, ok := part.(*canvas.Text); ok && strings.Contains(text.Text, "Steam") {
				labels = append(labels, text.Text)
			}
		}
	}
	return labels
}

func (r *rig) awaitSteamItems(row string, want ...string) {
	r.Helper()
	r.until("the menu of "+row+" to offer only "+strings.Join(want, " and "), func() bool { return slices.Equal(r.steamItems(row), want) })
}

func TestAddToSteamAndRemoveAreOfferedWhenEachApplies(t *testing.T) {
	h := winetest.NewHome(t)
	h.Write(steamsList, "")
	r := newRig(t, sandbox.Setup{}, remembering("bob", "alice"))
	wantEntries := func(count int) {
		t.Helper()
		r.press("<Return>")
		if text, _ := os.ReadFile(h.Path(steamsList)); strings.Count(string(text), "--game ttr") != count {
			t.Errorf("the list is %q", text)
		}
	}
	r.awaitSteamItems("alice", "Add to Steam")
	r.pick("alice", "Add to Steam")
	r.see("“alice - Toontown Rewritten” is in your library")
	wantEntries(1)
	if got := slices.Concat(r.steamItems("alice"), r.steamItems("bob")); !slices.Equal(got, []string{"Remove from Steam", "Add to Steam"}) {
		t.Errorf("the menus of alice and bob offer %q", got)
	}

	r.openForm("Game settings")
	r.wantShownNow("[Open screenshots]\n[Add to Steam]\n[Hide this tab]", "before the game is added")
	r.tap("Add to Steam")
	r.see("is in your library")
	wantEntries(2)
	r.wantShownNow("[Open screenshots]\n[Remove from Steam]\n[Hide this tab]", "once the game is added")

	h.Write(".steam/steam.pid", strconv.Itoa(os.Getpid()))
	r.tap("Remove from Steam")
	r.see("Steam is open")
	wantEntries(2)
	h.Write(".steam/steam.pid", "")
	r.tap("Remove from Steam")
	r.see("is no longer in your library")
	wantEntries(1)
	r.wantShownNow("[Open screenshots]\n[Add to Steam]\n[Hide this tab]", "once the game is removed")
	r.tap("Cancel")

	h.Write(".steam/steam/userdata/22/config/shortcuts.vdf", "") // someone else signs in to Steam
	r.awaitSteamItems("alice", "Add to Steam", "Remove from Steam")
	h.Write(steamsList, "") // the player deletes the entry in Steam
	r.awaitSteamItems("alice", "Add to Steam")
}

func TestSteamsEntryFollowsARenamedGroup(t *testing.T) {
	h := winetest.NewHome(t)
	h.Write(steamsList, "")
	r := newRig(t, sandbox.Setup{}, remembering("bob", "alice"), grouping("Us", "alice", "bob"))
	r.awaitSteamItems("Us", "Add to Steam")
	r.pick("Us", "Add to Steam")
	r.tap("OK")
	r.pick("Us", "Rename")
	r.field("The group's name").Replace("The family")
	r.press("<Return>")
	r.awaitSteamItems("The family", "Update in Steam", "Remove from Steam")
	r.pick("The family", "Update in Steam")
	r.see("“The family - Toontown Rewritten” is in your library")
	r.tap("OK")
	r.awaitSteamItems("The family", "Remove from Steam")
	list, err := os.ReadFile(h.Path(steamsList))
	r.must(err)
	text := string(list)
	if strings.Count(text, "--group") != 1 || strings.Contains(text, "--group Us") || strings.Contains(text, "Us - ") {
		t.Errorf("the list is %q", text)
	}

	r.pick("The family", "Remove the group")
	r.see("It is in Steam too.")
}
