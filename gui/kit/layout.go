package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
)

// Object is anything that can be drawn.
type Object = fyne.CanvasObject

// Column stacks objects at its full width. Unlike Fyne's boxes it gives each one its width
// before asking its height, so that wrapped text is right in one pass.
func Column(gap float32, objects ...Object) *fyne.Container {
	return &fyne.Container{Layout: column{gap}, Objects: objects}
}

// Row puts objects side by side, centred on one line. One that grows also takes the full height.
func Row(gap float32, objects ...Object) *fyne.Container {
	return &fyne.Container{Layout: row{gap}, Objects: objects}
}

// Grow marks the objects that share what is left of a Row or a Column. With none, it is a spacer.
func Grow(objects ...Object) *fyne.Container {
	return &fyne.Container{Layout: growing{layout.NewStackLayout()}, Objects: objects}
}

// Fill is Grow for one object that stays on a Row's centre line.
func Fill(object Object) *fyne.Container { return Grow(Column(0, Grow(), object, Grow())) }

// Tall marks an object that takes a Row's full height, at its own width.
func Tall(object Object) *fyne.Container {
	return &fyne.Container{Layout: tall{layout.NewStackLayout()}, Objects: []Object{object}}
}

// Pad puts space around an object.
func Pad(vertical, horizontal float32, object Object) *fyne.Container {
	return Inset(vertical, horizontal, vertical, object)
}

// Inset is Pad with a top and a bottom of their own.
func Inset(top, sides, bottom float32, object Object) *fyne.Container {
	return &fyne.Container{Layout: layout.NewCustomPaddedLayout(top, bottom, sides, sides), Objects: []Object{object}}
}

// Stack lays objects over one another.
func Stack(objects ...Object) *fyne.Container {
	return &fyne.Container{Layout: layout.NewStackLayout(), Objects: objects}
}

// Sized gives an object a fixed width, a least height, or both. Zero leaves one as it is.
func Sized(width, height float32, object Object) *fyne.Container {
	return &fyne.Container{Layout: sized{layout.NewStackLayout(), width, height}, Objects: []Object{object}}
}

// Card puts an object on a rounded, padded ground.
func Card(fill Colour, padding float32, object Object) *fyne.Container {
	return Stack(NewBox(fill, radius+2), Pad(padding, padding, object))
}

// Scroll lets content be taller than its place.
func Scroll(content Object) *fyne.Container {
	return &fyne.Container{Layout: scrolling{}, Objects: []Object{container.NewVScroll(content)}}
}

// Capped is a Scroll that is as tall as its content, up to a height.
func Capped(height float32, content Object) *fyne.Container {
	scroll := Scroll(content)
	scroll.Layout = scrolling{height}
	return scroll
}

// Rescroll replaces the content of a Scroll and keeps its position. It reports whether object is one.
func Rescroll(object, content Object) bool {
	if !marked[scrolling](object) {
		return false
	}
	scroll := object.(*fyne.Container).Objects[0].(*container.Scroll)
	content.Resize(scroll.Content.Size())
	scroll.Content = content
	scroll.Base.Refresh()
	return true
}

// ShowIf shows or hides an object.
func ShowIf(shown bool, object Object) {
	if shown && !object.Visible() {
		object.Show()
	} else if !shown && object.Visible() {
		object.Hide()
	}
}

// Relayout lays out a tree again after a change to what it shows, without Refresh's redrawing of all of it.
func Relayout(root Object) {
	var parents []*fyne.Container
	Walk(root, func(object Object) {
		if c, ok := object.(*fyne.Container); ok && c.Layout != nil {
			parents = append(parents, c)
		}
	})
	// From the inside out, so that each finds how tall its children have become.
	for _, c := range slices.Backward(parents) {
		if c.Size().Width > 0 { // one that is new is laid out when its parent gives it a size
			c.Layout.Layout(c.Objects, c.Size())
		}
	}
	canvas.Refresh(root)
}

// Walk visits what is visible of a tree, parents first.
func Walk(object Object, visit func(Object)) {
	if !object.Visible() {
		return
	}
	visit(object)
	switch parent := object.(type) {
	case *fyne.Container:
		for _, child := range parent.Objects {
			Walk(child, visit)
		}
	case *container.Scroll:
		Walk(parent.Content, visit)
	}
}

type (
	// stacked is only a name to embed by: a member named Layout would hide the method.
	stacked = fyne.Layout
	growing struct{ stacked }
	tall    struct{ stacked }
)

// marked reports whether an object is a container with a layout of this type.
func marked[Mark fyne.Layout](object Object) bool {
	c, ok := object.(*fyne.Container)
	if ok {
		_, ok = c.Layout.(Mark)
	}
	return ok
}

type sized struct {
	stacked

	width, height float32
}

func (s sized) MinSize(objects []Object) fyne.Size {
	size := s.stacked.MinSize(objects)
	if s.width > 0 {
		size.Width = s.width
	}
	return fyne.NewSize(size.Width, max(size.Height, s.height))
}

func visible(objects []Object) []Object {
	return slices.DeleteFunc(slices.Clone(objects), func(o Object) bool { return !o.Visible() })
}

// share returns each object's length along a line: its least, or for those that grow an equal part of the rest.
func share(objects []Object, total, gap float32, least func(Object) float32) []float32 {
	lengths := make([]float32, len(objects))
	rest, growers := total-gap*float32(len(objects)-1), float32(0)
	for i, object := range objects {
		if marked[growing](object) {
			growers++
		} else {
			lengths[i] = least(object)
			rest -= lengths[i]
		}
	}
	for i, object := range objects {
		if marked[growing](object) {
			lengths[i] = max(rest/growers, 0)
		}
	}
	return lengths
}

// HeightAt returns the height that an object needs at a width.
func HeightAt(object Object, width float32) float32 {
	if object.Size().Width != width {
		object.Resize(fyne.NewSize(width, object.Size().Height))
	}
	return object.MinSize().Height
}

type column struct{ gap float32 }

func (c column) MinSize(objects []Object) (size fyne.Size) {
	for i, object := range visible(objects) {
		least := object.MinSize()
		size = fyne.NewSize(max(size.Width, least.Width), size.Height+least.Height+c.gap*float32(min(i, 1)))
	}
	return size
}

func (c column) Layout(objects []Object, size fyne.Size) {
	if size.Width <= 0 { // text would wrap at every letter, and slowly
		return
	}
	objects = visible(objects)
	var y float32
	for i, height := range share(objects, size.Height, c.gap, func(o Object) float32 { return HeightAt(o, size.Width) }) {
		Place(objects[i], 0, y, size.Width, height)
		y += height + c.gap
	}
}

type row struct{ gap float32 }

func (r row) MinSize(objects []Object) (size fyne.Size) {
	for i, object := range visible(objects) {
		least := object.MinSize()
		if marked[growing](object) { // it makes do with what is left
			least.Width = 0
		}
		size = fyne.NewSize(size.Width+least.Width+r.gap*float32(min(i, 1)), max(size.Height, least.Height))
	}
	return size
}

func (r row) Layout(objects []Object, size fyne.Size) {
	objects = visible(objects)
	var x float32
	for i, width := range share(objects, size.Width, r.gap, func(o Object) float32 { return o.MinSize().Width }) {
		height := size.Height
		if !marked[growing](objects[i]) && !marked[tall](objects[i]) {
			height = HeightAt(objects[i], width)
		}
		Place(objects[i], x, (size.Height-height)/2, width, height)
		x += width + r.gap
	}
}

// Place moves and sizes an object. It keeps to whole units, since text between two pixels is blurred.
func Place(object Object, x, y, width, height float32) {
	if at := fyne.NewPos(float32(int(x+0.5)), float32(int(y+0.5))); at != object.Position() {
		object.Move(at)
	}
	object.Resize(fyne.NewSize(width, height))
}

type scrolling struct{ upTo float32 }

func (s scrolling) MinSize(objects []Object) fyne.Size {
	if s.upTo == 0 {
		return fyne.NewSquareSize(32)
	}
	return fyne.NewSize(32, min(objects[0].(*container.Scroll).Content.MinSize().Height, s.upTo))
}

func (scrolling) Layout(objects []Object, size fyne.Size) {
	scroll := objects[0].(*container.Scroll)
	before := scroll.Content.Size()
	scroll.Content.Resize(fyne.NewSize(size.Width, max(HeightAt(scroll.Content, size.Width), size.Height)))
	scroll.Resize(size)
	if scroll.Content.Size() != before {
		scroll.Base.Refresh() // the bar, and an offset that is now past the end
	}
}
