package steam

import (
	"os"
	"path/filepath"
	"testing"

	"porthole/internal/desktop/steam/cover"
	"porthole/internal/disk"
)

func TestCoversComeAndGoWithTheEntry(t *testing.T) {
	c, users := newSteam(t, "11")
	mustAdd(t, c, alice(), Added)
	c.drawCovers = func(cover.Design) (map[cover.Shape][]byte, error) { return otherCovers() }
	mustAdd(t, c, alice(), Unchanged)
	want, _ := otherCovers()
	for shape, ending := range map[cover.Shape]string{cover.Tall: "p", cover.Wide: "", cover.Hero: "_hero", cover.Logo: "_logo"} {
		wantFile(t, coverPath(t, users[0], ending+".png"), string(want[shape]))
	}
	mustRemove(t, c, alice(), Removed)
	if left, err := os.ReadDir(filepath.Join(users[0].config, "grid")); err != nil || len(left) > 0 || disk.IsTaken(users[0].namesPath()) {
		t.Errorf("left %v, %v", left, err)
	}
}

func TestThePlayersArtStays(t *testing.T) {
	c, users := newSteam(t, "11")
	mustAdd(t, c, alice(), Added)
	tall := coverPath(t, users[0], "p.png")
	hero := coverPath(t, users[0], "_hero")
	write(t, tall, "the player's")
	write(t, hero+".jpg", "the player's")
	must(t, os.Remove(hero+".png"))
	mustAdd(t, c, alice(), Unchanged)
	if disk.IsTaken(hero + ".png") {
		t.Error("a PNG was put beside the player's JPEG")
	}
	mustRemove(t, c, alice(), Removed)
	wantFile(t, tall, "the player's")
	wantFile(t, hero+".jpg", "the player's")
}

func TestCoversThatCannotBeSavedAreOnlyAWarning(t *testing.T) {
	c, users := newSteam(t, "11")
	write(t, filepath.Join(users[0].config, "grid"), "in the way")
	result, err := c.add(alice())
	if err != nil || result.Count(Added) != 1 || result.Users[0].Warning == nil {
		t.Errorf("%+v, %v", result, err)
	}
}
