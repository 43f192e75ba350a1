package cover

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font/opentype"
)

// caption is the words of a cover: the title, and under it the account's or the group's name on a white label.
type caption struct {
	typeface     *opentype.Font
	title, name  string
	accent, dark color.NRGBA
}

// layout is where a caption goes, and the largest that its letters may be, in pixels.
type layout struct {
	box                 image.Rectangle
	titleSize, nameSize int
	centred             bool
	// outline is the width of a dark edge around the words, for where they lie on a picture that is not known.
	outline int
}

func newCaption(typeface *opentype.Font, d Design) caption {
	return caption{
		typeface: typeface,
		title:    drawable(typeface, d.Title),
		name:     drawable(typeface, d.Subtitle),
		accent:   d.Accent,
		dark:     d.shadow(),
	}
}

// draw paints the caption halfway down its box, and returns the part that it has used.
func (c caption) draw(img *image.RGBA, l layout) image.Rectangle {
	padding := image.Pt(l.nameSize*2/3, l.nameSize/7)
	name := fit(c.typeface, c.name, l.nameSize, image.Pt(l.box.Dx()-2*padding.X, l.nameSize*3/2))
	var labelSize image.Point
	gap := 0
	if c.name != "" {
		labelSize = name.size().Add(padding.Mul(2))
		gap = l.nameSize / 3
	}
	title := fit(c.typeface, c.title, l.titleSize, image.Pt(l.box.Dx(), l.box.Dy()-gap-labelSize.Y))

	top := l.box.Min.Y + (l.box.Dy()-title.size().Y-gap-labelSize.Y)/2
	titleBox := l.place(title.size(), top)
	for _, offset := range circle(l.outline) {
		title.draw(img, titleBox.Add(offset), c.dark, l.centred)
	}
	title.draw(img, titleBox, color.White, l.centred)
	if c.name == "" {
		return titleBox
	}

	labelBox := l.place(labelSize, titleBox.Max.Y+gap)
	if l.outline > 0 {
		drawLabel(img, labelBox.Inset(-l.outline), c.dark)
	}
	drawLabel(img, labelBox, color.White)
	name.draw(img, image.Rectangle{Min: labelBox.Min.Add(padding), Max: labelBox.Max.Sub(padding)}, c.accent, true)
	return titleBox.Union(labelBox)
}

// place returns the rectangle of something of this size that starts at the row top.
func (l layout) place(size image.Point, top int) image.Rectangle {
	corner := image.Pt(l.box.Min.X, top)
	if l.centred {
		corner.X += (l.box.Dx() - size.X) / 2
	}
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// circle returns points around a circle, a pixel and a half apart. There are none for a radius of 0.
func circle(radius int) []image.Point {
	points := make([]image.Point, 4*radius)
	for i := range points {
		y, x := math.Sincos(2 * math.Pi * float64(i) / float64(len(points)))
		points[i] = image.Pt(int(math.Round(x*float64(radius))), int(math.Round(y*float64(radius))))
	}
	return points
}

// drawLabel fills a box whose two ends are half circles.
func drawLabel(img *image.RGBA, box image.Rectangle, fill color.Color) {
	radius := float64(box.Dy()) / 2
	mask := image.NewAlpha(image.Rectangle{Max: box.Size()})
	for y := range box.Dy() {
		for x := range box.Dx() {
			fromEnd := float64(min(x, box.Dx()-1-x)) + 0.5
			fromAxis := math.Hypot(max(radius-fromEnd, 0), float64(y)+0.5-radius)
			covered := min(max(radius-fromAxis+0.5, 0), 1)
			mask.SetAlpha(x, y, color.Alpha{A: uint8(0xff * covered)})
		}
	}
	draw.DrawMask(img, box, image.NewUniform(fill), image.Point{}, mask, image.Point{}, draw.Over)
}
