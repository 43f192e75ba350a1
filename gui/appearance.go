package gui

import (
	"cmp"
	"math"

	"fyne.io/fyne/v2"

	"porthole/gui/kit"
	"porthole/internal/config"
)

var (
	usualSize = fyne.NewSize(960, 620)
	leastSize = fyne.NewSize(640, 480)
)

// appearance puts the settings of theme and size into effect.
type appearance struct {
	app      fyne.App
	native   fyne.Window
	theme    *kit.Theme
	platform platform

	hasBegun bool
	// scale is the setting that was last asked for. The screen may have had room only for less.
	scale float64
}

// begin is called once Fyne is running, since before that it takes up neither a theme nor a scale.
func (a *appearance) begin(settings config.Settings) {
	a.hasBegun = true
	a.rescale(settings.Scale)
	a.apply(settings)
}

func (a *appearance) apply(settings config.Settings) {
	themeHasChanged := a.theme.Mode != settings.Theme
	a.theme.Mode = settings.Theme
	if !a.hasBegun {
		return
	}
	if settings.Scale != a.scale {
		a.rescale(settings.Scale)
	}
	if themeHasChanged {
		a.app.Settings().SetTheme(a.theme)
	}
}

// largestScale returns the scale setting at which the smallest window just fits its screen.
func (a *appearance) largestScale() float64 {
	room := a.platform.frame.room()
	if room.IsZero() {
		return math.Inf(1)
	}
	justFits := float64(min(room.Width/leastSize.Width, room.Height/leastSize.Height))
	systems := float64(a.native.Canvas().Scale()) / a.platform.zoom.now
	const steps = 20
	return max(math.Floor(justFits/systems*steps), 1) / steps
}

// rescale applies the scale setting as far as the screen allows, so that Play and the way back to Settings can never be
// off its edge. A small, dense screen, such as a Steam Deck's, has no room even for the system's own scale.
func (a *appearance) rescale(setting float64) {
	a.scale = setting
	zoom := a.platform.zoom
	wanted := min(cmp.Or(setting, zoom.usual), a.largestScale())
	if wanted == zoom.now {
		return
	}
	a.platform.frame.keepPlaceThrough(func() {
		zoom.set(wanted)
		a.app.Settings().SetTheme(a.theme) // at which Fyne takes up the scale
	})
	a.platform.memory.NoteZoom(wanted)
}

// An outline lays out the window's content, and sets the least size that the player can drag the window to.
// What it holds has no say in that, since Fyne would make the window grow, or draw past its edge where it cannot.
type outline struct{ least fyne.Size }

// follow is told of the window's size. A tiling manager may give it less than leastSize, and the content must then make do.
func (o *outline) follow(size fyne.Size) { o.least = leastSize.Min(size) }

func (o *outline) MinSize([]kit.Object) fyne.Size { return o.least }

func (*outline) Layout(objects []kit.Object, size fyne.Size) {
	for _, object := range objects {
		object.Resize(size)
	}
}
