package placement

import (
	"image"
	"slices"
)

// Screens are the free areas of the monitors, without their panels. The first is the main one.
type Screens []image.Rectangle

// Under returns the screen that holds most of a window, or else the main one. With no screen it returns an empty rectangle.
func (s Screens) Under(window image.Rectangle) image.Rectangle {
	if len(s) == 0 {
		return image.Rectangle{}
	}
	return slices.MaxFunc(s, func(one, other image.Rectangle) int {
		return area(one.Intersect(window)) - area(other.Intersect(window))
	})
}

// Fit returns the nearest place at which all of a window is in sight, with its title bar. A window that is on no screen at all
// goes to the middle of the main one.
func (s Screens) Fit(window image.Rectangle, titleBar int) image.Rectangle {
	framed := window
	framed.Min.Y -= titleBar
	screen := s.Under(framed)
	if screen.Empty() || s.cover(framed) {
		return window
	}
	size := image.Pt(min(framed.Dx(), screen.Dx()), min(framed.Dy(), screen.Dy()))
	corner := image.Pt(s.CornerForMiddle(size))
	if framed.Overlaps(screen) {
		furthest := screen.Max.Sub(size)
		corner.X = min(max(framed.Min.X, screen.Min.X), furthest.X)
		corner.Y = min(max(framed.Min.Y, screen.Min.Y), furthest.Y)
	}
	return image.Rectangle{Min: corner.Add(image.Pt(0, titleBar)), Max: corner.Add(size)}
}

// CornerForMiddle returns where a window of a size begins if it is in the middle of the main screen.
func (s Screens) CornerForMiddle(size image.Point) (x, y int) {
	screen := s.Under(image.Rectangle{})
	corner := screen.Min.Add(screen.Max).Sub(size).Div(2)
	return corner.X, corner.Y
}

// cover reports whether each of a window's corners is on a screen, which need not be the same one.
func (s Screens) cover(window image.Rectangle) bool {
	first, last := window.Min, window.Max.Sub(image.Pt(1, 1))
	for _, corner := range []image.Point{first, image.Pt(last.X, first.Y), image.Pt(first.X, last.Y), last} {
		if !slices.ContainsFunc(s, corner.In) {
			return false
		}
	}
	return true
}

func area(r image.Rectangle) int { return r.Dx() * r.Dy() }
