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
			place(object, x, f.height+(lineHeight-least.Height)/2, min(least.Width, size.Width), least.Height)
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
