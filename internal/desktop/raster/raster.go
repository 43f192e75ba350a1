// Package raster paints Porthole's vector art, for the window and for Steam's covers.
package raster

import (
	"bytes"
	"image"

	"github.com/fyne-io/oksvg"
	"github.com/srwiley/rasterx"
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
