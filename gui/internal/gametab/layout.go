package gametab

import (
	"fyne.io/fyne/v2"

	"porthole/gui/internal/accountlist"
	"porthole/gui/kit"
)

const panelGap = 10

// A panelLayout stacks what is above the list, the list, the controls with Play among them, and at the foot the links.
// The list is as tall as its rows while there is room. Then it gives way as far as three rows, then the links go out of
// sight, and then the list gives way further, so that the controls stay in sight.
type panelLayout struct {
	above, controls, links kit.Object
	list                   *accountlist.List
	// inSight is the height that shows without scrolling.
	inSight float32
}

func newPanelLayout(above kit.Object, list *accountlist.List, controls, links kit.Object) kit.Object {
	l := &panelLayout{above: above, list: list, controls: controls, links: links}
	return &fyne.Container{Layout: l, Objects: []kit.Object{above, list.Root, controls, links}}
}

// FitTo implements parts.Fitter.
func (l *panelLayout) FitTo(height float32) { l.inSight = height }

// heightWithoutList counts a gap after each part but the last.
func (l *panelLayout) heightWithoutList() float32 {
	return l.above.MinSize().Height + l.controls.MinSize().Height + l.links.MinSize().Height + 2*panelGap
}

func (l *panelLayout) leastListHeight() float32 {
	room := l.inSight - l.above.MinSize().Height - l.controls.MinSize().Height - 2*panelGap
	least := max(min(room, l.list.GoodHeight()), l.list.LeastHeight())
	return min(least, l.list.Height(l.above.Size().Width))
}

func (l *panelLayout) MinSize([]kit.Object) fyne.Size {
	height := l.heightWithoutList()
	if l.list.Root.Visible() {
		height += l.leastListHeight() + panelGap
	}
	return fyne.NewSize(0, height)
}

func (l *panelLayout) Layout(objects []kit.Object, size fyne.Size) {
	if size.Width <= 0 {
		return
	}
	// Text wraps, so each part gets its width before it is asked for its height.
	for _, object := range objects {
		kit.HeightAt(object, size.Width)
	}
	var y float32
	put := func(object kit.Object, height float32) {
		kit.Place(object, 0, y, size.Width, height)
		y += height + panelGap
	}
	put(l.above, l.above.MinSize().Height)
	if list := l.list.Root; list.Visible() {
		room := size.Height - l.heightWithoutList() - panelGap
		before := list.Size().Height
		put(list, min(l.list.Height(size.Width), max(room, l.leastListHeight())))
		if list.Size().Height < before { // what has taken its room must not cover the chosen row
			l.list.RevealCursor()
		}
	}
	put(l.controls, l.controls.MinSize().Height)
	y = max(y, size.Height-l.links.MinSize().Height)
	put(l.links, l.links.MinSize().Height)
}
