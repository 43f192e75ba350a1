package gui

import (
	"os"
	"strconv"
)

// These variables are the only way that Fyne lets a program choose its own scale.
const (
	scaleVariable = "FYNE_SCALE"
	// noGuessVariable keeps Fyne from guessing a scale from the monitor's size in millimetres.
	noGuessVariable = "FYNE_DISABLE_DPI_DETECTION"
)

// A zoom is how many times larger than the desktop's scale everything is drawn.
type zoom struct {
	now float64
	// usual is the zoom without a setting. It is 1, unless the player has given Fyne's variable a value.
	usual float64
	// desktops is the desktop's scale where Fyne does not follow that by itself, and 1 elsewhere.
	desktops float64
	// inherited is the value that Fyne's variable had.
	inherited string
}

// newZoom is told of a scale that the desktop asks for and Fyne ignores, if there is one.
func newZoom(desktops float64, isAskedFor bool) *zoom {
	z := &zoom{usual: 1, desktops: 1, inherited: os.Getenv(scaleVariable)}
	if isAskedFor {
		z.desktops = desktops
		_ = os.Setenv(noGuessVariable, "1") // which fails only for a malformed name
	}
	if scale, err := strconv.ParseFloat(z.inherited, 64); err == nil && scale > 0 {
		z.usual = scale / z.desktops
	}
	z.set(z.usual)
	return z
}

// set takes effect when a window opens, or Fyne is next given a theme.
func (z *zoom) set(times float64) {
	z.now = times
	_ = os.Setenv(scaleVariable, strconv.FormatFloat(z.desktops*times, 'f', -1, 64))
}

// undo keeps a Porthole that this one starts, as after an update, from taking the zoom for the player's own variable.
func (z *zoom) undo() { _ = os.Setenv(scaleVariable, z.inherited) }
