package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"porthole/gui/kit"
)

const (
	panelWidth, panelPadding = 320, 18
	// A page that is narrower than roomyWidth, or lower than roomyHeight, has tight margins.
	roomyWidth, roomyHeight   = 760, 480
	tightMargin, tightPadding = 8, 12
	// leastMainWidth is what the main part needs to be worth showing.
	leastMainWidth = 240
)

// A Fitter is a layout within a panel that wants to know how much of the panel is in sight without scrolling.
type Fitter interface{ FitTo(height float32) }

// Split puts a panel to the right of a page's main part. Where a tiling manager leaves no room for both, the panel has the page.
func Split(main, panel kit.Object) kit.Object {
	s := &split{main: kit.Scroll(main), padded: kit.Pad(0, 0, panel)}
	s.side = kit.Stack(kit.NewBox(kit.Surface, 12), kit.Scroll(s.padded))
	return &fyne.Container{Layout: s, Objects: []kit.Object{s.main, s.side}}
}

type split struct{ main, side, padded *fyne.Container }

func (*split) MinSize([]kit.Object) fyne.Size { return fyne.Size{} }

func (s *split) Layout(_ []kit.Object, size fyne.Size) {
	var margin, padding float32 = Margin, panelPadding
	if size.Width < roomyWidth || size.Height < roomyHeight {
		margin, padding = tightMargin, tightPadding
	}
	height := size.Height - 2*margin
	sideWidth := panelWidth - 2*(panelPadding-padding) // so that the panel itself keeps its width
	mainWidth := size.Width - 3*margin - sideWidth
	kit.ShowIf(mainWidth >= leastMainWidth, s.main)
	if s.main.Visible() {
		kit.Place(s.main, margin, margin, mainWidth, height)
	} else {
		sideWidth = size.Width - 2*margin
	}

	s.padded.Layout = layout.NewCustomPaddedLayout(padding, padding, padding, padding)
	kit.Walk(s.padded, func(object kit.Object) {
		if c, isContainer := object.(*fyne.Container); isContainer {
			if fitter, ok := c.Layout.(Fitter); ok {
				fitter.FitTo(height - padding)
			}
		}
	})
	kit.Place(s.side, size.Width-margin-sideWidth, margin, sideWidth, height)
}
