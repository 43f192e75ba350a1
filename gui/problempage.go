package gui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/gui/kit"
	"porthole/internal/plain"
)

// A problemPage stands in for what a mistake in config.toml has taken away.
type problemPage struct {
	w     *window
	root  kit.Object
	retry *kit.Button
}

func problemTab(w *window, err error) *tab {
	return &tab{id: "/problem", title: "Settings problem", accent: ownAccent, build: func() page {
		return newProblemPage(w, "Porthole cannot read its settings", err)
	}}
}

func newProblemPage(w *window, title string, err error, more ...kit.Object) *problemPage {
	p := &problemPage{w: w, retry: kit.Primary.New("Try again", w.reload)}
	folder := kit.Plain.New("Open the settings folder", func() { w.openFolder(filepath.Dir(w.launcher.Home.ConfigFile)) })
	p.root = centred(560, emptyState(theme.WarningIcon(), title, plain.Sentence(err.Error())+"\n\nMend config.toml, then press Try again.", append(more, folder, p.retry)...))
	return p
}

// centred puts an object of a fixed width in the middle of its place.
func centred(width float32, object kit.Object) kit.Object {
	return kit.Row(0, kit.Grow(), kit.Sized(width, 0, object), kit.Grow())
}

// emptyState is the look of a place that has nothing to show: loading, offline, empty or broken.
func emptyState(icon fyne.Resource, title, text string, buttons ...kit.Object) kit.Object {
	middle := func(objects ...kit.Object) kit.Object {
		return kit.Row(0, kit.Grow(), kit.Row(8, objects...), kit.Grow())
	}
	badge := kit.Stack(kit.NewBox(kit.Raised, 26), kit.Pad(12, 12, kit.Icon(icon, kit.Muted, 28)))
	return kit.Column(8, middle(badge), kit.Heading.Wrap(title).Centred(), kit.Body.In(kit.Muted).Wrap(text).Centred(), kit.Pad(4, 0, middle(buttons...)))
}

func (p *problemPage) view() kit.Object { return p.root }
func (p *problemPage) draw()            {}
func (p *problemPage) focus()           { p.w.focusOn(p.retry) }
func (p *problemPage) submit()          { p.w.reload() }
