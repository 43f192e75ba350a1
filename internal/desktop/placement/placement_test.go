package placement

import (
	"image"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func at(x, y, width, height int) image.Rectangle { return image.Rect(x, y, x+width, y+height) }

func TestFit(t *testing.T) {
	const titleBar = 30
	main, left := at(0, 40, 1920, 1040), at(-1280, 0, 1280, 720)
	for name, c := range map[string]struct {
		screens      Screens
		window, want image.Rectangle
	}{
		"in sight":                    {Screens{main, left}, at(-1000, 50, 800, 600), at(-1000, 50, 800, 600)},
		"across two screens":          {Screens{main, left}, at(-400, 100, 800, 600), at(-400, 100, 800, 600)},
		"partly where neither is":     {Screens{main, left}, at(-100, 400, 800, 600), at(0, 400, 800, 600)},
		"on a screen that has gone":   {Screens{main}, at(-1000, 50, 800, 600), at(560, 275, 800, 600)},
		"its title bar under a panel": {Screens{main}, at(100, 50, 800, 600), at(100, 70, 800, 600)},
		"over the lower right edge":   {Screens{main}, at(1500, 900, 800, 600), at(1120, 480, 800, 600)},
		"larger than the screen":      {Screens{left}, at(-900, 100, 3000, 2000), at(-1280, 30, 1280, 690)},
		"no screen is known":          {nil, at(5, 5, 800, 600), at(5, 5, 800, 600)},
	} {
		if got := c.screens.Fit(c.window, titleBar); got != c.want {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestATrackerSavesOnlyWhatHasSettled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var saved []Placement
		tracker := NewTracker(Placement{}, func(p Placement) { saved = append(saved, p) })
		for x := range 50 {
			tracker.NoteBounds(at(x, 20, 1600, 1200), 2)
			time.Sleep(20 * time.Millisecond)
		}
		time.Sleep(time.Minute)

		tracker.NoteBounds(at(0, 0, 3000, 1800), 2) // a step of the animation
		tracker.NoteMaximised()
		tracker.NoteTab("tlopo")
		tracker.Close()
		dragged := Placement{X: 49, Y: 20, Width: 800, Height: 600}
		maximised := Placement{X: 49, Y: 20, Width: 800, Height: 600, IsMaximised: true, Tab: "tlopo"}
		if !slices.Equal(saved, []Placement{dragged, maximised}) {
			t.Errorf("saved %+v", saved)
		}
	})
}

func TestMemory(t *testing.T) {
	memory := Memory{State: t.TempDir()}
	for text, want := range map[string]Placement{
		`{"x": -7, "y": 9, "width": 800.5, "height": 600, "maximised": true, "zoom": 1.25, "tab": "clash"}`: {
			X: -7, Y: 9, Width: 800.5, Height: 600, IsMaximised: true, Zoom: 1.25, Tab: "clash",
		},
		`{"width": 800, "height": 6e9}`:              {},
		`{"width": 800, "height": 600, "zoom": 900}`: {},
		`{"width": 800, "height": 600, "zoom": -1}`:  {},
		`{"width": "wide"}`:                          {},
	} {
		if err := os.WriteFile(filepath.Join(memory.State, "window.json"), []byte(`{"version": 1, "data": `+text+`}`), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := memory.Load(); got != want {
			t.Errorf("%s is read as %+v", text, got)
		}
	}
}
