package kit

import "fyne.io/fyne/v2"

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
	var x, y float32
	f.height = 0
	for _, object := range visible(objects) {
		least := object.MinSize()
		if x > 0 && x+least.Width > size.Width {
			x, y = 0, f.height+f.gap
		}
		place(object, x, y, min(least.Width, size.Width), least.Height)
		x, f.height = x+least.Width+f.gap, max(f.height, y+least.Height)
	}
}
