package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"porthole/internal/text/plain"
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
	Plain:   {height: 34, padding: 14, textSize: 14, bold: true, ground: Raised, ink: Ink},
	Primary: {height: 34, padding: 18, textSize: 14, bold: true, ground: Accent, ink: OnAccent},
	Hero:    {height: 48, padding: 18, textSize: 18, bold: true, ground: Accent, ink: OnAccent},
	Danger:  {height: 34, padding: 14, textSize: 14, bold: true, ground: BadWash, ink: Bad},
	Quiet:   {height: 30, padding: 7, textSize: 13, bold: true, ink: Ink},
	Link:    {height: 24, padding: 3, textSize: 13, ink: AccentInk},
	Tab:     {height: 44, padding: 14, textSize: 14, bold: true, ink: Muted},
	Pill:    {height: 30, padding: 10, textSize: 13, bold: true, ink: Muted},
	Check:   {height: 28, padding: 3, textSize: 14, ink: Ink},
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
		b.Select(!b.selected)
		if changed != nil {
			changed(b.selected)
		}
	}
	return b
}

// NewChoice returns a Flow of options, of which one is selected.
func NewChoice(options []string, selected int, changed func(int)) *fyne.Container {
	buttons := Flow(2)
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
func (b *Button) SetText(text string) { setAndRefresh(b, &b.text, text) }

// Selected reports whether a Tab, a Pill or a Check is on.
func (b *Button) Selected() bool { return b.selected }

// Select turns a Tab, a Pill or a Check on or off.
func (b *Button) Select(on bool) { setAndRefresh(b, &b.selected, on) }

// SetEnabled enables or disables the button.
func (b *Button) SetEnabled(enabled bool) {
	if enabled {
		b.Enable()
	} else {
		b.Disable()
	}
}

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(click *fyne.PointEvent) {
	if b.Disabled() || b.OnTap == nil {
		return
	}
	if click != nil {
		if isStraySecondClick(b, click.AbsolutePosition) {
			return
		}
		noteClick(b, click.AbsolutePosition)
	}
	if c := canvasOf(b); click != nil && c != nil {
		// A focus ring that stayed on another button would look like a second choice.
		if _, isButton := c.Focused().(*Button); isButton {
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
	setAndRefresh(b, &b.focused, true)
	revealFocused(b)
}

// FocusLost implements fyne.Focusable.
func (b *Button) FocusLost() { setAndRefresh(b, &b.focused, false) }

// MouseIn implements desktop.Hoverable.
func (b *Button) MouseIn(*desktop.MouseEvent) { setAndRefresh(b, &b.hovered, true) }

// MouseMoved implements desktop.Hoverable.
func (*Button) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (b *Button) MouseOut() { setAndRefresh(b, &b.hovered, false) }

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
		l.ink = theme.ColorNameDisabled
		if l.ground != "" {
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
	return &renderer{owner: b, objects: []Object{v.ground, v.mark, v.image, v.label}, least: v.least, draw: v.draw}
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
	room := size.Width - v.lead() - 2*l.padding + 1
	for n := len([]rune(text)) - 1; n > 1 && size.Width > 0 && l.measure(text).Width > room; n-- {
		text = plain.Shorten(v.text, n)
	}
	extent, x := l.measure(text), l.padding
	if v.style != Check && v.style != Link {
		x = (size.Width - extent.Width - v.lead()) / 2
	}
	v.label.Text = text
	v.label.Color = paint(l.ink)
	v.label.TextSize = l.textSize
	v.label.TextStyle.Bold = l.bold
	Place(v.label, x+v.lead(), (size.Height-extent.Height)/2, extent.Width, extent.Height)

	icon, ink := v.icon, l.ink
	v.mark.FillColor, v.mark.StrokeWidth = paint(""), 0
	switch {
	case v.style == Tab && v.selected:
		v.mark.FillColor, v.mark.CornerRadius = paint(AccentInk), 1.5
		Place(v.mark, l.padding-4, size.Height-3, size.Width-2*l.padding+8, 3)
	case v.style == Check && v.selected:
		v.mark.FillColor = paint(Accent)
		icon, ink = theme.ConfirmIcon(), OnAccent
	case v.style == Check:
		v.mark.StrokeColor, v.mark.StrokeWidth = paint(Muted), 1.5
	}
	if v.style == Check {
		v.mark.CornerRadius = 4
		Place(v.mark, x, (size.Height-iconSize)/2, iconSize, iconSize)
	}
	v.image.Hidden = icon == nil
	if icon != nil {
		v.image.Resource = theme.NewColoredResource(icon, ink)
		Place(v.image, x, (size.Height-iconSize)/2, iconSize, iconSize)
	}
}

func (v *buttonView) drawGround(l look, size fyne.Size) {
	v.ground.FillColor = paint(l.ground)
	v.ground.StrokeColor = paint(Ink)
	v.ground.StrokeWidth = 0
	if v.hovered && !v.Disabled() {
		v.ground.FillColor = paint(theme.ColorNameHover)
		if l.ground != "" {
			v.ground.FillColor = mix(paint(l.ground), paint(l.ink), 0.12)
		}
	}
	if v.focused {
		v.ground.StrokeWidth = 2
	}
	if v.style == Tab {
		Place(v.ground, 0, 6, size.Width, size.Height-12)
	} else {
		v.ground.Resize(size)
	}
}
