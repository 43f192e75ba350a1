package kit

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"porthole/internal/desktop/raster"
)

// Below this width and this height the shade stops shrinking with the picture, since the words do not.
const narrowestShade, lowestShade = 590, 140

// What is cut from the sides comes mostly off the left, since the art keeps its subject to the right of the title.
const cutLeft = 0.6

// Picture is vector art that covers its place, darkened in one corner to carry white text.
// It is painted off Fyne's goroutine: Fyne's own image would hold up the window's first frame,
// and every step of a resize.
type Picture struct {
	widget.BaseWidget

	svg      []byte
	shape    float32
	dispatch func(func())
	image    *canvas.Image
	painted  image.Point
	painting bool
}

// NewPicture returns a picture of an SVG, whose height is shape times its width.
// dispatch runs a function on Fyne's goroutine.
func NewPicture(svg []byte, shape float32, dispatch func(func())) *Picture {
	p := &Picture{svg: svg, shape: shape, dispatch: dispatch, image: &canvas.Image{CornerRadius: 12, ScaleMode: canvas.ImageScaleFastest}}
	p.ExtendBaseWidget(p)
	return p
}

// CreateRenderer implements fyne.Widget.
func (p *Picture) CreateRenderer() fyne.WidgetRenderer {
	ground := &canvas.Rectangle{CornerRadius: 12}
	return &renderer{
		owner:   p,
		objects: []Object{ground, p.image},
		least:   p.least,
		draw: func(size fyne.Size) {
			ground.FillColor = paint(Accent)
			ground.Hidden = p.image.Image != nil
			ground.Resize(size)
			p.image.Resize(size)
			p.repaint()
		},
	}
}

// least keeps the picture's shape as the window widens, within bounds.
func (p *Picture) least() fyne.Size {
	return fyne.NewSize(0, float32(int(min(max(p.Size().Width*p.shape, 112), 240))))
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
		reach := max(narrowestShade/max(p.Size().Width, 1), 1)
		rise := max(lowestShade/max(p.Size().Height, 1), 1)
		go func() {
			img := raster.Fill(p.svg, size, cutLeft)
			shade(img, reach, rise)
			p.dispatch(func() {
				p.image.Image = img
				p.painted = size
				p.painting = false
				p.Refresh()
			})
		}()
	})
}

// shade darkens the lower edge, and most of all its left, where the words are. reach widens
// that part and rise heightens it, for a picture so small that the words cover more of it.
func shade(img *image.RGBA, reach, rise float32) {
	ease := func(t float32) float32 {
		t = min(max(t, 0), 1)
		return t * t * (3 - 2*t)
	}
	width, height := img.Rect.Dx(), img.Rect.Dy()
	for y := range height {
		fromBottom := (1 - float32(y)/float32(height)) / rise
		down := ease((0.9 - fromBottom) / 0.6)
		for x := range width {
			depth := down * (0.76 - 0.66*ease((float32(x)/float32(width)/reach-0.3)/0.5))
			// Taking more red than blue looks like dusk, where grey would look like dirt.
			for i, share := range [...]float32{1.2, 0.85, 0.55} {
				channel := &img.Pix[img.PixOffset(x, y)+i]
				*channel = uint8(float32(*channel) * (1 - depth*share))
			}
		}
	}
}
