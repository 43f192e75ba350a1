package gametab

import (
	"fyne.io/fyne/v2"

	"porthole/gui/internal/accountlist"
	"porthole/gui/kit"
)

const panelGap = 10

// panelLayout stacks three objects: what is above the list, the list, and what is below it. The list
// is as tall as its rows while there is room, and then gives way, so that Play stays in sight.
type panelLayout struct {
	list *accountlist.List
}

func (l panelLayout) MinSize(objects []kit.Object) fyne.Size {
	above, list, below := objects[0], objects[1], objects[2]
	height := above.MinSize().Height + panelGap + below.MinSize().Height
	if list.Visible() {
		height += min(l.list.Height(above.Size().Width), l.list.LeastHeight()) + panelGap
	}
	return fyne.NewSize(0, height)
}

func (l panelLayout) Layout(objects []kit.Object, size fyne.Size) {
	above, list, below := objects[0], objects[1], objects[2]
	if size.Width <= 0 {
		return
	}
	// Text wraps, so each part gets its width before it is asked for its height.
	for _, object := range objects {
		object.Resize(fyne.NewSize(size.Width, object.Size().Height))
	}
	var y float32
	put := func(object kit.Object, height float32) {
		if at := fyne.NewPos(0, float32(int(y))); at != object.Position() {
			object.Move(at)
		}
		object.Resize(fyne.NewSize(size.Width, height))
		y += height + panelGap
	}
	put(above, above.MinSize().Height)
	if list.Visible() {
		room := size.Height - y - panelGap - below.MinSize().Height
		before := list.Size().Height
		put(list, min(l.list.Height(size.Width), max(room, l.list.LeastHeight())))
		if list.Size().Height < before { // what has taken its room must not cover the chosen row
			l.list.RevealCursor()
		}
	}
	put(below, max(size.Height-y, below.MinSize().Height))
}
