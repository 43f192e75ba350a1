// Package kit is the window's look and its small widgets. Fyne's own buttons and dialogs know
// neither Enter nor Escape; here, a key that a widget has no use for goes up to the canvas.
package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Colour names a colour of the theme.
type Colour = fyne.ThemeColorName

// The theme's colours.
const (
	Ink      Colour = theme.ColorNameForeground
	Muted    Colour = theme.ColorNamePlaceHolder
	Page     Colour = theme.ColorNameBackground
	Surface  Colour = theme.ColorNameOverlayBackground
	Raised   Colour = theme.ColorNameButton
	Line     Colour = theme.ColorNameSeparator
	Good     Colour = theme.ColorNameSuccess
	Caution  Colour = theme.ColorNameWarning
	Bad      Colour = theme.ColorNameError
	Accent   Colour = "accent"
	OnAccent Colour = theme.ColorNameForegroundOnPrimary
	// AccentInk is the accent, made readable as text.
	AccentInk   Colour = theme.ColorNamePrimary
	AccentWash  Colour = "accentWash"
	CautionWash Colour = "cautionWash"
	BadWash     Colour = "badWash"
	// Lamp and LampOff are for a status on a picture, which is dark in either theme.
	Lamp    Colour = "lamp"
	LampOff Colour = "lampOff"
	// Scrim dims what is behind a dialog, or behind text on a picture.
	Scrim Colour = "scrim"
)

const radius = 8

func rgba(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 24), G: uint8(hex >> 16), B: uint8(hex >> 8), A: uint8(hex)}
}

// palette holds each colour in light, then in dark.
var palette = map[Colour][2]uint32{
	Ink:         {0x182033ff, 0xeef1f7ff},
	Muted:       {0x586479ff, 0x9ca7bcff},
	Page:        {0xedf0f6ff, 0x10141dff},
	Surface:     {0xffffffff, 0x1b2130ff},
	Raised:      {0xe3e8f1ff, 0x2b3449ff},
	Line:        {0xd5dbe7ff, 0x2c3549ff},
	Good:        {0x17814aff, 0x4cd08aff},
	Caution:     {0x8a5a00ff, 0xf5c15cff},
	Bad:         {0xb3261eff, 0xff9a92ff},
	OnAccent:    {0xffffffff, 0xffffffff},
	Lamp:        {0x5cf09cff, 0x5cf09cff},
	LampOff:     {0xff7a70ff, 0xff7a70ff},
	CautionWash: {0xfff1d2ff, 0x3a3120ff},
	BadWash:     {0xfde7e5ff, 0x3d232aff},
	Scrim:       {0x0a0e18a8, 0x05070db8},

	theme.ColorNameInputBackground: {0xf6f8fbff, 0x121722ff},
	theme.ColorNameInputBorder:     {0xaab4c7ff, 0x46526dff},
	theme.ColorNameMenuBackground:  {0xedf0f6ff, 0x252d40ff},
	theme.ColorNameDisabled:        {0x8792a6ff, 0x727e96ff},
	theme.ColorNameHover:           {0x18203314, 0xffffff18},
	theme.ColorNameScrollBar:       {0x18203350, 0xffffff50},
	theme.ColorNameShadow:          {0x18203318, 0x00000040},
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameCaptionText:     12,
	theme.SizeNameSubHeadingText:  17,
	theme.SizeNameHeadingText:     26,
	theme.SizeNameInputRadius:     radius,
	theme.SizeNameLineSpacing:     2,
	theme.SizeNameScrollBar:       10,
	theme.SizeNameScrollBarSmall:  4,
	theme.SizeNameSelectionRadius: 4,
}

// Theme is Porthole's theme. Its members may change while it is in use, and show at the next
// refresh: setting a new theme for each tab would make Fyne parse its fonts again.
type Theme struct {
	// Mode is "light", "dark", or "" for the system's.
	Mode   string
	Accent color.NRGBA
}

// Color implements fyne.Theme.
func (t *Theme) Color(name Colour, variant fyne.ThemeVariant) color.Color {
	dark := t.Mode == "dark" || t.Mode == "" && variant == theme.VariantDark
	shade := 0 // the index into a pair of the palette
	variant = theme.VariantLight
	if dark {
		shade, variant = 1, theme.VariantDark
	}
	switch name {
	case Accent:
		return t.Accent
	case AccentInk, theme.ColorNameHyperlink:
		if dark {
			return mix(t.Accent, rgba(0xffffffff), 0.5)
		}
		return t.Accent
	case AccentWash:
		if dark {
			return mix(rgba(palette[Surface][shade]), t.Accent, 0.24)
		}
		return mix(rgba(palette[Surface][shade]), t.Accent, 0.12)
	case theme.ColorNameFocus, theme.ColorNameSelection:
		return color.NRGBA{R: t.Accent.R, G: t.Accent.G, B: t.Accent.B, A: 0x60}
	}
	if pair, ok := palette[name]; ok {
		return rgba(pair[shade])
	}
	return theme.DefaultTheme().Color(name, variant)
}

// Size implements fyne.Theme.
func (*Theme) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return theme.DefaultTheme().Size(name)
}

// Font implements fyne.Theme.
func (*Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon implements fyne.Theme.
func (*Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

func mix(from, to color.Color, share float32) color.NRGBA {
	a, b := color.NRGBAModel.Convert(from).(color.NRGBA), color.NRGBAModel.Convert(to).(color.NRGBA)
	part := func(x, y uint8) uint8 { return uint8(float32(x) + (float32(y)-float32(x))*share) }
	return color.NRGBA{R: part(a.R, b.R), G: part(a.G, b.G), B: part(a.B, b.B), A: 0xff}
}

// paint returns a colour of the theme; "" is none.
func paint(name Colour) color.Color {
	if name == "" {
		return color.Transparent
	}
	return theme.Color(name)
}
