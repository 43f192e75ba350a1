package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// renderer is a fyne.WidgetRenderer made of two functions.
type renderer struct {
	owner   Object
	objects []Object
	least   func() fyne.Size
	// draw sets the objects' colours and places.
	draw func(fyne.Size)
}

// NewRenderer returns the renderer of a widget that is made of fixed objects. draw sets their colours and places.
func NewRenderer(owner Object, least func() fyne.Size, draw func(fyne.Size), objects ...Object) fyne.WidgetRenderer {
	return &renderer{owner: owner, objects: objects, least: least, draw: draw}
}

func (r *renderer) Destroy()              {}
func (r *renderer) Objects() []Object     { return r.objects }
func (r *renderer) MinSize() fyne.Size    { return r.least() }
func (r *renderer) Layout(size fyne.Size) { r.draw(size) }

func (r *renderer) Refresh() {
	r.draw(r.owner.Size())
	for _, object := range r.objects {
		object.Refresh()
	}
}

// setAndRefresh repaints a widget only if the value is new.
func setAndRefresh[T comparable](owner Object, member *T, value T) {
	if *member != value {
		*member = value
		owner.Refresh()
	}
}

// Box is a rectangle in a colour of the theme.
type Box struct {
	widget.BaseWidget

	fill   Colour
	radius float32
}

// NewBox returns a box with rounded corners.
func NewBox(fill Colour, radius float32) *Box {
	b := &Box{fill: fill, radius: radius}
	b.ExtendBaseWidget(b)
	return b
}

// Rule returns a thin line across a Column.
func Rule() Object { return Sized(0, 1, NewBox(Line, 0)) }

// SetFill changes the colour.
func (b *Box) SetFill(fill Colour) { setAndRefresh(b, &b.fill, fill) }

// CreateRenderer implements fyne.Widget.
func (b *Box) CreateRenderer() fyne.WidgetRenderer {
	shape := &canvas.Rectangle{CornerRadius: b.radius}
	return &renderer{
		owner:   b,
		objects: []Object{shape},
		least:   func() fyne.Size { return fyne.Size{} },
		draw: func(size fyne.Size) {
			shape.FillColor = paint(b.fill)
			shape.Resize(size)
		},
	}
}

// Bar shows a share of a whole. It never animates, since an animation repaints the window 60 times a second.
type Bar struct {
	widget.BaseWidget

	share float64
}

// NewBar returns a bar filled to a share between 0 and 1.
func NewBar(share float64) *Bar {
	b := &Bar{share: share}
	b.ExtendBaseWidget(b)
	return b
}

// Set changes the share.
func (b *Bar) Set(share float64) { setAndRefresh(b, &b.share, share) }

// CreateRenderer implements fyne.Widget.
func (b *Bar) CreateRenderer() fyne.WidgetRenderer {
	const height = 6
	track := &canvas.Rectangle{CornerRadius: height / 2}
	done := &canvas.Rectangle{CornerRadius: height / 2}
	return &renderer{
		owner:   b,
		objects: []Object{track, done},
		least:   func() fyne.Size { return fyne.NewSize(40, height) },
		draw: func(size fyne.Size) {
			track.FillColor = paint(theme.ColorNameHover)
			track.Resize(fyne.NewSize(size.Width, height))
			done.FillColor = paint(AccentInk)
			done.Hidden = b.share <= 0
			done.Resize(fyne.NewSize(max(size.Width*float32(min(b.share, 1)), height), height))
		},
	}
}

// Icon returns one of the theme's icons in a colour and a size.
func Icon(resource fyne.Resource, colour Colour, size float32) Object {
	return Sized(size, size, widget.NewIcon(theme.NewColoredResource(resource, colour)))
}
