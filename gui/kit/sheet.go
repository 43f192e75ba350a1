package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// Sheet centres a dialog's head, scrolling body and foot on a scrim, as tall as they need and the window allows.
func Sheet(width float32, head, body, foot Object) *fyne.Container {
	const padding = 24
	scroll := Scroll(Pad(2, padding, body))
	card := Stack(NewBox(Surface, 14), Pad(padding-2, 0, Column(12, Pad(0, padding, head), Grow(scroll), Pad(2, padding, foot))))
	return &fyne.Container{Layout: sheet{width, scroll}, Objects: []Object{NewBox(Scrim, 0), card}}
}

type sheet struct {
	width  float32
	scroll *fyne.Container
}

func (sheet) MinSize([]Object) fyne.Size { return fyne.Size{} }

func (s sheet) Layout(objects []Object, size fyne.Size) {
	const margin = 40
	objects[0].Resize(size)
	width := min(s.width, size.Width-margin)
	frame := heightAt(objects[1], width) - s.scroll.MinSize().Height
	body := heightAt(s.scroll.Objects[0].(*container.Scroll).Content, width)
	height := min(frame+body+1, size.Height-margin)
	place(objects[1], (size.Width-width)/2, (size.Height-height)/2, width, height)
}
