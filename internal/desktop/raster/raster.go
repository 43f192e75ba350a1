// Package raster paints Porthole's vector art, for the window and for Steam's covers.
package raster

import (
	"bytes"
	"image"

	"github.com/fyne-io/oksvg"
	"github.com/srwiley/rasterx"
	"golang.org/x/image/math/fixed"
)

// Fill paints an SVG so that it covers size. Of the width that does not fit, the share cutLeft comes off
// the left and the rest off the right. An SVG that cannot be read gives a transparent picture.
func Fill(svg []byte, size image.Point, cutLeft float64) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, max(size.X, 1), max(size.Y, 1)))
	icon, err := oksvg.ReadIconStream(bytes.NewReader(svg))
	if err != nil || icon.ViewBox.W == 0 {
		return img
	}
	width, height := float64(img.Rect.Dx()), float64(img.Rect.Dy())
	scale := max(width/icon.ViewBox.W, height/icon.ViewBox.H)
	icon.SetTarget((width-icon.ViewBox.W*scale)*cutLeft, (height-icon.ViewBox.H*scale)*0.4, icon.ViewBox.W*scale, icon.ViewBox.H*scale)
	icon.Draw(rasterx.NewDasher(img.Rect.Dx(), img.Rect.Dy(), newShapeScanner(img)), 1)
	return img
}

// leastMaskWidth keeps x/image/vector in floating point. For a narrower mask it takes fixed point, in which
// the long edges of a shape that lies mostly outside the picture can overflow.
const leastMaskWidth = 513

// A shapeScanner paints each shape within the rectangle that holds it.
// rasterx's own scanner goes over every pixel of the picture for each shape, however small that is.
type shapeScanner struct {
	*rasterx.ScannerGV
	picture *image.RGBA
	// outlines are those of the shape so far, and extent holds all their points.
	outlines [][]fixed.Point26_6
	extent   fixed.Rectangle26_6
}

func newShapeScanner(picture *image.RGBA) *shapeScanner {
	return &shapeScanner{ScannerGV: rasterx.NewScannerGV(0, 0, picture, picture.Rect), picture: picture}
}

// Clear begins the next shape.
func (s *shapeScanner) Clear() {
	s.outlines = nil
	s.extent = fixed.Rectangle26_6{}
}

// Start begins an outline.
func (s *shapeScanner) Start(point fixed.Point26_6) {
	if s.outlines == nil {
		s.extent = fixed.Rectangle26_6{Min: point, Max: point}
	}
	s.outlines = append(s.outlines, nil)
	s.Line(point)
}

// Line takes the outline on to a point.
func (s *shapeScanner) Line(point fixed.Point26_6) {
	if s.outlines == nil { // a path that does not say where it starts begins at the origin
		s.Start(fixed.Point26_6{})
	}
	last := len(s.outlines) - 1
	s.outlines[last] = append(s.outlines[last], point)
	s.extent.Min.X = min(s.extent.Min.X, point.X)
	s.extent.Min.Y = min(s.extent.Min.Y, point.Y)
	s.extent.Max.X = max(s.extent.Max.X, point.X)
	s.extent.Max.Y = max(s.extent.Max.Y, point.Y)
}

// GetPathExtent returns the rectangle that a gradient is fitted to.
func (s *shapeScanner) GetPathExtent() fixed.Rectangle26_6 { return s.extent }

// Draw paints the shape, by giving rasterx only the part of the picture that it covers.
func (s *shapeScanner) Draw() {
	covered := image.Rect(s.extent.Min.X.Floor(), s.extent.Min.Y.Floor(), s.extent.Max.X.Ceil(), s.extent.Max.Y.Ceil())
	covered = covered.Intersect(s.picture.Rect)
	if covered.Empty() {
		return
	}
	s.SetBounds(max(covered.Dx(), leastMaskWidth), covered.Dy())
	corner := fixed.P(covered.Min.X, covered.Min.Y)
	for _, outline := range s.outlines {
		s.ScannerGV.Start(outline[0].Sub(corner))
		for _, point := range outline[1:] {
			s.ScannerGV.Line(point.Sub(corner))
		}
	}
	s.Dest = s.picture.SubImage(covered).(*image.RGBA)
	s.Offset = covered.Min
	s.ScannerGV.Draw()
}
