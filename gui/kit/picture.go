package kit

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
	"github.com/srwiley/oksvg"
	"github.com/srwiley/rasterx"
)

// Picture is vector art that covers its place, darkened towards the bottom to carry white text.
// It is painted off Fyne's goroutine: Fyne's own image would hold up the window's first frame,
// and every step of a resize.
type Picture struct {
	widget.BaseWidget

	svg      []byte
	dispatch func(func())
	image    *canvas.Image
	painted  image.Point
	painting bool
}

// NewPicture returns a picture of an SVG. dispatch runs a function on Fyne's goroutine.
func NewPicture(svg []byte, dispatch func(func())) *Picture {
	p := &Picture{svg: svg, dispatch: dispatch, image: &canvas.Image{CornerRadius: 12, ScaleMode: canvas.ImageScaleFastest}}
	p.ExtendBaseWidget(p)
	return p
}

// CreateRenderer implements fyne.Widget.
func (p *Picture) CreateRenderer() fyne.WidgetRenderer {
	ground := &canvas.Rectangle{CornerRadius: 12}
	return &renderer{p, []Object{ground, p.image}, func() fyne.Size { return fyne.Size{} }, func(size fyne.Size) {
		ground.FillColor, ground.Hidden = paint(Accent), p.image.Image != nil
		ground.Resize(size)
		p.image.Resize(size)
		p.repaint()
	}}
}

func (p *Picture) pixels() image.Point {
	if c := canvasOf(p); c != nil {
		return image.Pt(c.PixelCoordinateForPosition(fyne.NewPos(p.Size().Width, p.Size().Height)))
	}
	return image.Pt(int(p.Size().Width), int(p.Size().Height))
}

func (p *Picture) repaint() {
	if p.painting || p.pixels() == p.painted {
		return
	}
	p.painting = true
	// The size is read a turn later, when the layout that asked has settled.
	go p.dispatch(func() {
		size := p.pixels()
		go func() {
			img := Rasterise(p.svg, size)
			shade(img)
			p.dispatch(func() {
				p.image.Image, p.painted, p.painting = img, size, false
				p.Refresh()
			})
		}()
	})
}

// Rasterise paints an SVG to cover size. What is cut from the sides comes mostly off the left,
// since the art keeps its subject to the right of the title.
func Rasterise(svg []byte, size image.Point) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, max(size.X, 1), max(size.Y, 1)))
	icon, err := oksvg.ReadIconStream(bytes.NewReader(svg))
	if err != nil || icon.ViewBox.W == 0 {
		return img
	}
	width, height := float64(img.Rect.Dx()), float64(img.Rect.Dy())
	scale := max(width/icon.ViewBox.W, height/icon.ViewBox.H)
	icon.SetTarget((width-icon.ViewBox.W*scale)*0.6, (height-icon.ViewBox.H*scale)*0.4, icon.ViewBox.W*scale, icon.ViewBox.H*scale)
	scanner := rasterx.NewScannerGV(img.Rect.Dx(), img.Rect.Dy(), img, img.Rect)
	icon.Draw(rasterx.NewDasher(img.Rect.Dx(), img.Rect.Dy(), scanner), 1)
	return img
}

func shade(img *image.RGBA) {
	height := img.Rect.Dy()
	for y := height * 3 / 10; y < height; y++ {
		depth := min((float64(y)/float64(height)-0.3)/0.55, 1)
		dark := color.NRGBA{R: 8, G: 14, B: 34, A: uint8(150 * depth * depth * (3 - 2*depth))}
		draw.Draw(img, image.Rect(0, y, img.Rect.Dx(), y+1), image.NewUniform(dark), image.Point{}, draw.Over)
	}
}
