package gui

import (
	"cmp"
	"math"
	"os"
	"strconv"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// scaleVariable is the only way that Fyne lets a program choose its own scale.
const scaleVariable = "FYNE_SCALE"

var usualSize, leastSize = fyne.NewSize(960, 620), fyne.NewSize(760, 480)

// screenRoom returns the pixels that a window's content can have. Fyne has no way to ask.
func screenRoom() fyne.Size {
	const titleBar = 40
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return fyne.Size{}
	}
	_, _, width, height := monitor.GetWorkarea()
	return fyne.NewSize(float32(width), float32(height-titleBar))
}

// largestScale returns the scale setting at which the smallest window just fits the screen.
func (w *window) largestScale() float64 {
	if w.room.Width <= 0 || w.room.Height <= 0 {
		return math.Inf(1)
	}
	current, _ := strconv.ParseFloat(os.Getenv(scaleVariable), 64)
	own := float64(w.Canvas().Scale()) / cmp.Or(current, 1)
	return max(float64(min(w.room.Width/leastSize.Width, w.room.Height/leastSize.Height))/own, 1)
}

// rescale applies the scale setting as far as the screen allows, so that Play and the way
// back to Settings can never be off its edge.
func (w *window) rescale(setting float64) {
	scale := math.Floor(min(cmp.Or(setting, 1), w.largestScale())*20) / 20
	_ = os.Setenv(scaleVariable, strconv.FormatFloat(scale, 'f', -1, 64))
	w.app.Settings().SetTheme(w.theme) // at which Fyne reads the variable again
	w.fitScreen(usualSize)
}

// fitScreen gives the window a size, or as much of it as there is room for.
func (w *window) fitScreen(size fyne.Size) {
	if scale := w.Canvas().Scale(); w.room.Width > 0 && w.room.Height > 0 {
		size = size.Min(fyne.NewSize(w.room.Width/scale, w.room.Height/scale))
	}
	if size != w.Canvas().Size() {
		w.Resize(size)
		w.CenterOnScreen()
	}
}
