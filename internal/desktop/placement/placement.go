// Package placement remembers where the player has put Porthole's window, and keeps it on the screens that there are.
// Rectangles are a window's content, without its frame, in the system's pixels.
package placement

import (
	"image"
	"log/slog"
	"path/filepath"

	"porthole/internal/disk/statefile"
)

// Placement is how the window was left. The zero value is that of a window which has never been open.
type Placement struct {
	// X and Y are in pixels. Like the size, they are those of the window when it is not maximised.
	X int `json:"x"`
	Y int `json:"y"`
	// Width and Height are in the window's own units, so that it shows as much at another scale.
	Width       float32 `json:"width"`
	Height      float32 `json:"height"`
	IsMaximised bool    `json:"maximised"`
	// Zoom is the size setting as it was in effect. The window opens before config.toml has been read, and would otherwise jump.
	Zoom float64 `json:"zoom"`
	// Tab is the id of the game whose tab was shown last.
	Tab string `json:"tab"`
}

// HasPlace reports whether there is a place and a size to go back to.
func (p Placement) HasPlace() bool { return p.Width > 0 && p.Height > 0 }

// Bounds returns the window's rectangle, at so many pixels for each unit.
func (p Placement) Bounds(scale float32) image.Rectangle {
	return image.Rect(0, 0, int(p.Width*scale+0.5), int(p.Height*scale+0.5)).Add(image.Pt(p.X, p.Y))
}

// isSound is false for numbers that no screen has, as in a file that was edited by hand.
func (p Placement) isSound() bool {
	const mostPixels, mostZoom = 1 << 15, 8
	isOnAScreen := max(p.X, -p.X, p.Y, -p.Y) < mostPixels && max(p.Width, p.Height) < mostPixels
	return isOnAScreen && p.Zoom >= 0 && p.Zoom <= mostZoom
}

// Memory is the file that holds a Placement. State is the home's state folder.
type Memory struct{ State string }

func (m Memory) file() statefile.File[Placement] {
	return statefile.File[Placement]{Path: filepath.Join(m.State, "window.json"), Version: 1, Expendable: true}
}

// Load returns the zero Placement for a file that cannot be used. That is not worth a word to the player.
func (m Memory) Load() Placement {
	p, err := m.file().Load()
	if err != nil || !p.isSound() {
		slog.Warn("the window's place is not known", "error", err)
		return Placement{}
	}
	return p
}

// Save replaces the Placement.
func (m Memory) Save(p Placement) {
	if err := m.file().Save(p); err != nil {
		slog.Warn("the window's place was not saved", "error", err)
	}
}
