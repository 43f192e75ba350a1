package gui

import (
	"cmp"
	"math"
	"os"
	"strconv"

	"fyne.io/fyne/v2"

	"porthole/gui/kit"
	"porthole/internal/config"
)

// scaleVariable is the only way that Fyne lets a program choose its own scale.
const scaleVariable = "FYNE_SCALE"

var (
	usualSize = fyne.NewSize(960, 620)
	leastSize = fyne.NewSize(760, 480)
)

// appearance puts the settings of theme and size into effect.
type appearance struct {
	app    fyne.App
	native fyne.Window
	theme  *kit.Theme
	// room is the screen's, in pixels, or zero if that is unknown.
	room fyne.Size

	hasBegun bool
	// scale is the setting that is in effect.
	scale float64
}

// begin is called once Fyne is running, since before that it takes up neither a theme nor a scale.
func (a *appearance) begin(settings config.Settings) {
	a.hasBegun = true
	a.apply(settings)
	// A small, dense screen, such as a Steam Deck's, has no room for the smallest window at the system's own scale.
	if a.knowsRoom() && a.native.Canvas().Scale() > a.scaleThatJustFits() {
		a.rescale(settings.Scale)
	}
	a.fitScreen(a.native.Canvas().Size())
}

func (a *appearance) apply(settings config.Settings) {
	themeHasChanged := a.theme.Mode != settings.Theme
	a.theme.Mode = settings.Theme
	switch {
	case !a.hasBegun:
	case settings.Scale != a.scale:
		a.rescale(settings.Scale)
	case themeHasChanged:
		a.app.Settings().SetTheme(a.theme)
	}
}

func (a *appearance) knowsRoom() bool { return a.room.Width > 0 && a.room.Height > 0 }

// largestScale returns the scale setting at which the smallest window just fits the screen.
func (a *appearance) largestScale() float64 {
	if !a.knowsRoom() {
		return math.Inf(1)
	}
	ours, _ := strconv.ParseFloat(os.Getenv(scaleVariable), 64)
	systems := float64(a.native.Canvas().Scale()) / cmp.Or(ours, 1)
	return float64(a.scaleThatJustFits()) / systems
}

// scaleThatJustFits is in pixels for each of Fyne's units.
func (a *appearance) scaleThatJustFits() float32 {
	return min(a.room.Width/leastSize.Width, a.room.Height/leastSize.Height)
}

// rescale applies the scale setting as far as the screen allows, so that Play and the way
// back to Settings can never be off its edge.
func (a *appearance) rescale(setting float64) {
	a.scale = setting
	scale := math.Floor(min(cmp.Or(setting, 1), a.largestScale())*20) / 20
	_ = os.Setenv(scaleVariable, strconv.FormatFloat(scale, 'f', -1, 64))
	a.app.Settings().SetTheme(a.theme) // at which Fyne reads the variable again
	a.fitScreen(usualSize)
}

// fitScreen gives the window a size, or as much of it as there is room for.
func (a *appearance) fitScreen(size fyne.Size) {
	if a.knowsRoom() {
		scale := a.native.Canvas().Scale()
		size = size.Min(fyne.NewSize(a.room.Width/scale, a.room.Height/scale))
	}
	if size != a.native.Canvas().Size() {
		a.native.Resize(size)
		a.native.CenterOnScreen()
	}
}
