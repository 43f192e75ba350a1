package infopane

import (
	"slices"

	"fyne.io/fyne/v2"

	"porthole/gui/kit"
)

// lowerable lays out one object, which is only as tall as most while that is not zero.
type lowerable struct{ most float32 }

func (l *lowerable) MinSize(objects []kit.Object) fyne.Size {
	size := objects[0].MinSize()
	if l.most > 0 {
		size.Height = l.most
	}
	return size
}

func (*lowerable) Layout(objects []kit.Object, size fyne.Size) { objects[0].Resize(size) }

// cardGrid lays cards out in as many columns as there is room for. The cards of one line are equally tall.
type cardGrid struct {
	leastWidth float32
	// height is what they needed at the last width.
	height float32
}

func (g *cardGrid) MinSize([]kit.Object) fyne.Size { return fyne.NewSize(0, g.height) }

func (g *cardGrid) Layout(cards []kit.Object, size fyne.Size) {
	const gap = 8
	g.height = 0
	if size.Width <= 0 || len(cards) == 0 {
		return
	}
	columns := min(max(int((size.Width+gap)/(g.leastWidth+gap)), 1), len(cards))
	width := float32(int((size.Width+gap)/float32(columns) - gap))
	var y float32
	for line := range slices.Chunk(cards, columns) {
		var height float32
		for _, card := range line {
			card.Resize(fyne.NewSize(width, card.Size().Height)) // text wraps, so the width comes before the height
			height = max(height, card.MinSize().Height)
		}
		for i, card := range line {
			card.Move(fyne.NewPos(float32(i)*(width+gap), float32(int(y))))
			card.Resize(fyne.NewSize(width, height))
		}
		g.height = y + height
		y += height + gap
	}
}
