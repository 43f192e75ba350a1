package kit

import (
	"slices"

	"fyne.io/fyne/v2"
)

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
			place(object, x, 0, object.MinSize().Width, size.Height)
			x += object.MinSize().Width
		}
	}
}
