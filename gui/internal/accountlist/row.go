package accountlist

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

const (
	rowHeight  = 46
	rowGap     = 2
	avatarSize = 32
	iconSize   = 18
	// tickWidth and menuWidth are how much of each end of a row is its tick box, and its menu.
	tickWidth, menuWidth = 34, 32
)

// A row is one account or group. It is drawn from plain shapes, which keeps a list of eighty quick.
type row struct {
	widget.BaseWidget

	list      *List
	key       Key
	look      rowLook
	isHovered bool
}

func newRow(list *List, key Key) *row {
	r := &row{list: list, key: key}
	r.ExtendBaseWidget(r)
	return r
}

func (r *row) show(look rowLook) {
	if look != r.look {
		r.look = look
		r.Refresh()
	}
}

// String returns the row's words, after a tick if it has one.
func (r *row) String() string {
	words := strings.TrimSpace(r.look.name+" "+r.look.aside) + ": " + r.look.state
	if r.look.isTicked {
		return "✓ " + words
	}
	return words
}

// Tapped implements fyne.Tappable.
func (r *row) Tapped(click *fyne.PointEvent) {
	switch {
	case click.Position.X < tickWidth && r.look.hasTickBox:
		r.list.Focus()
		r.list.toggle(r.key)
	case click.Position.X > r.Size().Width-menuWidth:
		r.TappedSecondary(click)
	default:
		r.list.click(r.key, click.AbsolutePosition)
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (r *row) TappedSecondary(*fyne.PointEvent) {
	r.list.Focus()
	r.list.openMenu(r.key)
}

// MouseIn implements desktop.Hoverable.
func (r *row) MouseIn(*desktop.MouseEvent) { r.setHovered(true) }

// MouseMoved implements desktop.Hoverable.
func (*row) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (r *row) MouseOut() { r.setHovered(false) }

func (r *row) setHovered(isHovered bool) {
	r.isHovered = isHovered
	r.Refresh()
}

// Cursor implements desktop.Cursorable.
func (*row) Cursor() desktop.Cursor { return desktop.PointerCursor }

// CreateRenderer implements fyne.Widget.
func (r *row) CreateRenderer() fyne.WidgetRenderer {
	bold := fyne.TextStyle{Bold: true}
	v := &rowView{
		row:    r,
		ground: &canvas.Rectangle{CornerRadius: 10},
		box:    &canvas.Rectangle{CornerRadius: 4},
		tick:   canvas.NewImageFromResource(theme.NewColoredResource(theme.ConfirmIcon(), kit.OnAccent)),
		avatar: parts.NewAvatar(avatarSize, r.look.avatar),
		name:   &canvas.Text{TextSize: 14, TextStyle: bold},
		aside:  &canvas.Text{TextSize: 12},
		state:  &canvas.Text{TextSize: 12},
		menu:   canvas.NewImageFromResource(theme.NewColoredResource(theme.MoreHorizontalIcon(), kit.Muted)),
	}
	return kit.NewRenderer(r, v.least, v.draw, v.ground, v.box, v.tick, v.avatar, v.name, v.aside, v.state, v.menu)
}

type rowView struct {
	row *row

	ground, box        *canvas.Rectangle
	avatar             *parts.Avatar
	tick, menu         *canvas.Image
	name, aside, state *canvas.Text
}

func (*rowView) least() fyne.Size { return fyne.NewSize(0, rowHeight) }

func (v *rowView) draw(size fyne.Size) {
	look := v.row.look
	v.drawGround(size)
	v.drawTickBox()
	x := float32(8)
	if look.hasTickBox {
		x = tickWidth
	}
	v.avatar.Look = look.avatar
	centre(v.avatar, x, avatarSize)

	x += avatarSize + 10
	room := size.Width - menuWidth - x
	// A long name must leave some of the aside, which says whose account it is.
	asideWidth := fit(v.aside, look.aside, room*0.4)
	nameWidth := fit(v.name, look.name, room-asideWidth-6)
	v.name.Color = theme.Color(kit.Ink)
	v.name.Move(fyne.NewPos(x, 5))
	fit(v.aside, look.aside, room-nameWidth-6)
	v.aside.Color = theme.Color(kit.Muted)
	v.aside.Move(fyne.NewPos(x+float32(int(nameWidth))+6, 7))
	fit(v.state, look.state, room)
	v.state.Color = theme.Color(look.stateColour)
	v.state.Move(fyne.NewPos(x, 24))
	centre(v.menu, size.Width-menuWidth+5, iconSize)
}

func (v *rowView) drawGround(size fyne.Size) {
	switch {
	case v.row.look.isChosen:
		v.ground.FillColor = theme.Color(kit.AccentWash)
	case v.row.isHovered:
		v.ground.FillColor = theme.Color(theme.ColorNameHover)
	default:
		v.ground.FillColor = color.Transparent
	}
	v.ground.StrokeColor = theme.Color(kit.AccentInk)
	v.ground.StrokeWidth = 0
	if v.row.look.hasCursor {
		v.ground.StrokeWidth = 1.5
	}
	v.ground.Resize(size)
}

func (v *rowView) drawTickBox() {
	look := v.row.look
	v.box.Hidden = !look.hasTickBox
	v.tick.Hidden = !look.hasTickBox || !look.isTicked
	v.box.StrokeColor = theme.Color(kit.Muted)
	if look.isTicked {
		v.box.FillColor = theme.Color(kit.Accent)
		v.box.StrokeWidth = 0
	} else {
		v.box.FillColor = color.Transparent
		v.box.StrokeWidth = 1.5
	}
	centre(v.box, 8, iconSize)
	centre(v.tick, 8, iconSize)
}

// centre puts a square object on the row's centre line.
func centre(object kit.Object, x, size float32) {
	object.Move(fyne.NewPos(x, (rowHeight-size)/2))
	object.Resize(fyne.NewSquareSize(size))
}

// fit gives a label as much of a text as there is room for, and returns its width.
func fit(label *canvas.Text, text string, room float32) float32 {
	const mostLetters, leastLetters = 48, 3
	label.Text = plain.Shorten(text, mostLetters)
	for letters := len([]rune(label.Text)) - 1; label.MinSize().Width > room; letters-- {
		if letters < leastLetters {
			label.Text = ""
			break
		}
		label.Text = plain.Shorten(text, letters)
	}
	label.Resize(label.MinSize())
	return label.Size().Width
}
