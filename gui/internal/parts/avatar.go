package parts

import (
	"image"
	"image/color"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"porthole/gui/kit"
)

// AvatarLook is a portrait, or without one a letter on a disc of a colour.
type AvatarLook struct {
	Portrait image.Image
	Letter   string
	Colour   color.NRGBA
}

// AvatarOf returns the look of someone with a name. portrait may be nil.
func AvatarOf(name string, colour color.NRGBA, portrait image.Image) AvatarLook {
	look := AvatarLook{Portrait: portrait, Letter: "?", Colour: colour}
	for _, r := range name {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			look.Letter = string(unicode.ToUpper(r))
			break
		}
	}
	return look
}

// Avatar is the round picture of an account or a toon.
type Avatar struct {
	widget.BaseWidget

	// Look shows at the next Refresh.
	Look AvatarLook

	side float32
}

// NewAvatar returns an avatar that is side wide and high.
func NewAvatar(side float32, look AvatarLook) *Avatar {
	a := &Avatar{Look: look, side: side}
	a.ExtendBaseWidget(a)
	return a
}

// CreateRenderer implements fyne.Widget.
func (a *Avatar) CreateRenderer() fyne.WidgetRenderer {
	v := &avatarView{
		avatar:   a,
		disc:     &canvas.Rectangle{CornerRadius: a.side / 2},
		letter:   &canvas.Text{TextSize: float32(int(a.side * 0.47)), TextStyle: fyne.TextStyle{Bold: true}},
		portrait: &canvas.Image{CornerRadius: a.side / 2},
	}
	v.draw(fyne.Size{})
	return kit.NewRenderer(a, v.least, v.draw, v.disc, v.letter, v.portrait)
}

type avatarView struct {
	avatar   *Avatar
	disc     *canvas.Rectangle
	letter   *canvas.Text
	portrait *canvas.Image
}

func (v *avatarView) least() fyne.Size { return fyne.NewSquareSize(v.avatar.side) }

// draw keeps the avatar round, whatever place it is given.
func (v *avatarView) draw(fyne.Size) {
	look, size := v.avatar.Look, v.least()
	v.disc.FillColor = look.Colour
	if look.Portrait != nil {
		v.disc.FillColor = theme.Color(kit.Line) // a head would not show on its own colour
	}
	v.disc.Resize(size)

	v.letter.Text = look.Letter
	v.letter.Color = inkOn(look.Colour)
	v.letter.Hidden = look.Portrait != nil
	letterSize := v.letter.MinSize()
	v.letter.Resize(letterSize)
	v.letter.Move(fyne.NewPos((size.Width-letterSize.Width)/2, (size.Height-letterSize.Height)/2))

	v.portrait.Image = look.Portrait
	v.portrait.Hidden = look.Portrait == nil
	v.portrait.Resize(size)
}

// inkOn returns a colour that can be read on a ground. A toon can be as pale as cream.
func inkOn(ground color.NRGBA) color.Color {
	const palestForWhite = 140
	if color.GrayModel.Convert(ground).(color.Gray).Y > palestForWhite {
		return color.NRGBA{R: 0x18, G: 0x20, B: 0x33, A: 0xff}
	}
	return color.White
}
