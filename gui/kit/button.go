package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"porthole/internal/plain"
)

// Style is what a button looks like.
type Style int

// The styles.
const (
	Plain Style = iota
	Primary
	// Hero is the one primary action of a tab.
	Hero
	Danger
	// Quiet has no ground until it is pointed at.
	Quiet
	Link
	// Tab is underlined while selected.
	Tab
	// Pill is filled while selected.
	Pill
	// Check has a box that is ticked while selected.
	Check
)

// A look is a style's measures and colours.
type look struct {
	height, padding, textSize float32
	bold                      bool
	ground, ink               Colour
}

var looks = map[Style]look{
	Plain:   {34, 14, 14, true, Raised, Ink},
	Primary: {34, 18, 14, true, Accent, OnAccent},
	Hero:    {48, 18, 18, true, Accent, OnAccent},
	Danger:  {34, 14, 14, true, BadWash, Bad},
	Quiet:   {30, 7, 13, true, "", Ink},
	Link:    {24, 3, 13, false, "", AccentInk},
	Tab:     {44, 14, 14, true, "", Muted},
	Pill:    {30, 10, 13, true, "", Muted},
	Check:   {28, 3, 14, false, "", Ink},
}

const iconSize, iconGap = 18, 8

// Button is anything that is pressed: with the mouse, Space or Enter.
type Button struct {
	widget.DisableableWidget

	OnTap func()

	style                      Style
	text                       string
	icon                       fyne.Resource
	selected, focused, hovered bool
}

// New returns a button of this style.
func (s Style) New(text string, onTap func()) *Button {
	b := &Button{OnTap: onTap, style: s, text: text}
	b.ExtendBaseWidget(b)
	return b
}

// NewCheck returns a tick box. changed may be nil.
func NewCheck(text string, ticked bool, changed func(bool)) *Button {
	b := Check.New(text, nil)
	b.selected = ticked
	b.OnTap = func() {
		if b.Select(!b.selected); changed != nil {
			changed(b.selected)
		}
	}
	return b
}

// NewChoice returns a row of options, of which one is selected.
func NewChoice(options []string, selected int, changed func(int)) *fyne.Container {
	buttons := Row(2)
	for i, option := range options {
		b := Pill.New(option, func() {
			for j, other := range buttons.Objects {
				other.(*Button).Select(i == j)
			}
			changed(i)
		})
		b.selected = i == selected
		buttons.Objects = append(buttons.Objects, b)
	}
	return buttons
}

// WithIcon puts an icon before the text, and returns b.
func (b *Button) WithIcon(icon fyne.Resource) *Button {
	b.icon = icon
	return b
}

// Text returns the text.
func (b *Button) Text() string { return b.text }

// SetText changes the text.
func (b *Button) SetText(text string) { update(b, &b.text, text) }

// Selected reports whether a Tab, a Pill or a Check is on.
func (b *Button) Selected() bool { return b.selected }

// Select turns a Tab, a Pill or a Check on or off.
func (b *Button) Select(on bool) { update(b, &b.selected, on) }

// SetEnabled enables or disables the button.
func (b *Button) SetEnabled(enabled bool) {
	if enabled {
		b.Enable()
	} else {
		b.Disable()
	}
}

func update[T comparable](b *Button, member *T, value T) {
	if *member != value {
		*member = value
		b.Refresh()
	}
}

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(click *fyne.PointEvent) {
	if b.Disabled() || b.OnTap == nil {
		return
	}
	if c := canvasOf(b); click != nil && c != nil {
		if _, ring := c.Focused().(*Button); ring { // left on another button, it would look like a second choice
			c.Unfocus()
		}
	}
	if b.style != Check {
		lastTyped.Store(nil)
	}
	b.OnTap()
}

// TypedKey implements fyne.Focusable. Enter on a tick box submits its form, as in a browser.
func (b *Button) TypedKey(key *fyne.KeyEvent) {
	if IsEnter(key) && b.style != Check {
		b.Tapped(nil)
	} else {
		passUp(b, key)
	}
}

// TypedRune implements fyne.Focusable. Space acts here and not as a key, since its letter comes
// second, and would land in whatever field the press had given the focus to.
func (b *Button) TypedRune(r rune) {
	if r == ' ' {
		b.Tapped(nil)
	}
}

// FocusGained implements fyne.Focusable.
func (b *Button) FocusGained() {
	update(b, &b.focused, true)
	revealFocused(b)
}

// FocusLost implements fyne.Focusable.
func (b *Button) FocusLost() { update(b, &b.focused, false) }

// MouseIn implements desktop.Hoverable.
func (b *Button) MouseIn(*desktop.MouseEvent) { update(b, &b.hovered, true) }

// MouseMoved implements desktop.Hoverable.
func (*Button) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (b *Button) MouseOut() { update(b, &b.hovered, false) }

// Cursor implements desktop.Cursorable.
func (b *Button) Cursor() desktop.Cursor {
	if b.Disabled() {
		return desktop.DefaultCursor
	}
	return desktop.PointerCursor
}

// look returns the style's look in the button's present state.
func (b *Button) look() look {
	l := looks[b.style]
	switch {
	case b.Disabled():
		if l.ink = theme.ColorNameDisabled; l.ground != "" {
			l.ground = Raised
		}
	case b.selected && b.style == Pill:
		l.ground, l.ink = AccentWash, AccentInk
	case b.selected && b.style == Tab:
		l.ink = Ink
	}
	return l
}

// CreateRenderer implements fyne.Widget.
func (b *Button) CreateRenderer() fyne.WidgetRenderer {
	v := &buttonView{
		Button: b,
		ground: &canvas.Rectangle{CornerRadius: radius, StrokeWidth: 2},
		mark:   &canvas.Rectangle{},
		image:  &canvas.Image{FillMode: canvas.ImageFillContain},
		label:  &canvas.Text{},
	}
	return &renderer{b, []Object{v.ground, v.mark, v.image, v.label}, v.least, v.draw}
}

type buttonView struct {
	*Button

	ground *canvas.Rectangle
	mark   *canvas.Rectangle // a Tab's underline, or a Check's box
	image  *canvas.Image
	label  *canvas.Text
}

// lead is the width that the icon or the box takes before the text.
func (v *buttonView) lead() float32 {
	switch {
	case v.icon == nil && v.style != Check:
		return 0
	case v.text == "":
		return iconSize
	}
	return iconSize + iconGap
}

func (l look) measure(text string) fyne.Size {
	return fyne.MeasureText(text, l.textSize, fyne.TextStyle{Bold: l.bold})
}

func (v *buttonView) least() fyne.Size {
	l := v.look()
	return fyne.NewSize(l.measure(v.text).Width+v.lead()+2*l.padding, l.height)
}

func (v *buttonView) draw(size fyne.Size) {
	l := v.look()
	v.drawGround(l, size)

	text := v.text
	for n := len([]rune(text)) - 1; n > 1 && size.Width > 0 && l.measure(text).Width > size.Width-v.lead()-2*l.padding+1; n-- {
		text = plain.Shorten(v.text, n)
	}
	extent, x := l.measure(text), l.padding
	if v.style != Check && v.style != Link {
		x = (size.Width - extent.Width - v.lead()) / 2
	}
	v.label.Text, v.label.Color, v.label.TextSize, v.label.TextStyle.Bold = text, paint(l.ink), l.textSize, l.bold
	place(v.label, x+v.lead(), (size.Height-extent.Height)/2, extent.Width, extent.Height)

	icon, ink := v.icon, l.ink
	v.mark.FillColor, v.mark.StrokeWidth = paint(""), 0
	switch {
	case v.style == Tab && v.selected:
		v.mark.FillColor, v.mark.CornerRadius = paint(AccentInk), 1.5
		place(v.mark, l.padding-4, size.Height-3, size.Width-2*l.padding+8, 3)
	case v.style == Check && v.selected:
		v.mark.FillColor, icon, ink = paint(Accent), theme.ConfirmIcon(), OnAccent
	case v.style == Check:
		v.mark.StrokeColor, v.mark.StrokeWidth = paint(Muted), 1.5
	}
	if v.style == Check {
		v.mark.CornerRadius = 4
		place(v.mark, x, (size.Height-iconSize)/2, iconSize, iconSize)
	}
	if v.image.Hidden = icon == nil; icon != nil {
		v.image.Resource = theme.NewColoredResource(icon, ink)
		place(v.image, x, (size.Height-iconSize)/2, iconSize, iconSize)
	}
}

func (v *buttonView) drawGround(l look, size fyne.Size) {
	v.ground.FillColor, v.ground.StrokeColor, v.ground.StrokeWidth = paint(l.ground), paint(Ink), 0
	if v.hovered && !v.Disabled() {
		if v.ground.FillColor = paint(theme.ColorNameHover); l.ground != "" {
			v.ground.FillColor = mix(paint(l.ground), paint(l.ink), 0.12)
		}
	}
	if v.focused {
		v.ground.StrokeWidth = 2
	}
	if v.style == Tab {
		place(v.ground, 0, 6, size.Width, size.Height-12)
	} else {
		v.ground.Resize(size)
	}
}
