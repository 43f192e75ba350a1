package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// Flow puts objects side by side, and begins a new line when one is full. Fyne's own would
// keep the window from shrinking below the width of its longest line.
func Flow(gap float32, objects ...Object) *fyne.Container {
	return &fyne.Container{Layout: &flow{gap: gap}, Objects: objects}
}

type flow struct {
	gap    float32
	height float32 // at the last width
}

func (f *flow) MinSize([]Object) fyne.Size { return fyne.NewSize(0, f.height) }

func (f *flow) Layout(objects []Object, size fyne.Size) {
	f.height = 0
	for i, line := range f.breakIntoLines(visible(objects), size.Width) {
		if i > 0 {
			f.height += f.gap
		}
		var x, lineHeight float32
		for _, object := range line {
			lineHeight = max(lineHeight, object.MinSize().Height)
		}
		for _, object := range line {
			least := object.MinSize()
			Place(object, x, f.height+(lineHeight-least.Height)/2, min(least.Width, size.Width), least.Height)
			x += least.Width + f.gap
		}
		f.height += lineHeight
	}
}

func (f *flow) breakIntoLines(objects []Object, width float32) [][]Object {
	var lines [][]Object
	var x float32
	for _, object := range objects {
		if lines == nil || x+object.MinSize().Width > width {
			lines = append(lines, nil)
			x = 0
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], object)
		x += object.MinSize().Width + f.gap
	}
	return lines
}

// Strip holds tabs or pills on one line, of which it shows those that fit, the selected one always among them.
// Its last object is a button for the rest, which shows only when some are left out.
func Strip(objects ...Object) *fyne.Container {
	return &fyne.Container{Layout: strip{}, Objects: objects}
}

type strip struct{}

func (strip) MinSize(objects []Object) fyne.Size {
	var height float32
	for _, object := range objects {
		height = max(height, object.MinSize().Height)
	}
	return fyne.NewSize(0, height)
}

func (strip) Layout(objects []Object, size fyne.Size) {
	if len(objects) == 0 {
		return
	}
	tabs := objects[:len(objects)-1]
	width := func(objects []Object) (sum float32) {
		for _, object := range objects {
			sum += object.MinSize().Width
		}
		return sum
	}
	shown := slices.Clone(objects)
	if width(tabs) <= size.Width {
		shown = tabs
	}
	for i := len(tabs) - 1; i >= 0 && width(shown) > size.Width; i-- {
		if !tabs[i].(*Button).Selected() {
			shown = slices.Delete(shown, i, i+1)
		}
	}
	var x float32
	for _, object := range objects {
		ShowIf(slices.Contains(shown, object), object)
		if object.Visible() {
			Place(object, x, 0, object.MinSize().Width, size.Height)
			x += object.MinSize().Width
		}
	}
}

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
	frame := HeightAt(objects[1], width) - s.scroll.MinSize().Height
	body := HeightAt(s.scroll.Objects[0].(*container.Scroll).Content, width)
	height := min(frame+body+1, size.Height-margin)
	Place(objects[1], (size.Width-width)/2, (size.Height-height)/2, width, height)
}
