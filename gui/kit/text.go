package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Font is a size, a weight and a colour.
type Font struct {
	Size   fyne.ThemeSizeName
	Style  fyne.TextStyle
	Colour Colour
}

// The fonts.
var (
	Body    = Font{Size: theme.SizeNameText, Colour: Ink}
	Strong  = Font{Size: theme.SizeNameText, Colour: Ink, Style: fyne.TextStyle{Bold: true}}
	Small   = Font{Size: theme.SizeNameCaptionText, Colour: Muted}
	Caption = Font{Size: theme.SizeNameCaptionText, Colour: Muted, Style: fyne.TextStyle{Bold: true}}
	Heading = Font{Size: theme.SizeNameSubHeadingText, Colour: Ink, Style: fyne.TextStyle{Bold: true}}
	Title   = Font{Size: theme.SizeNameHeadingText, Colour: Ink, Style: fyne.TextStyle{Bold: true}}
	Mono    = Font{Size: theme.SizeNameCaptionText, Colour: Ink, Style: fyne.TextStyle{Monospace: true}}
)

// In returns the font in another colour.
func (f Font) In(colour Colour) Font {
	f.Colour = colour
	return f
}

// Segment returns text in this font, as part of a paragraph.
func (f Font) Segment(text string) *widget.TextSegment {
	style := widget.RichTextStyle{Inline: true, SizeName: f.Size, TextStyle: f.Style, ColorName: f.Colour}
	return &widget.TextSegment{Text: text, Style: style}
}

// Text is plain text, without the padding of Fyne's labels. It never reads markup.
type Text struct {
	widget.BaseWidget

	rich *widget.RichText
}

// Paragraph returns segments that wrap to the width that they are given.
func Paragraph(segments ...widget.RichTextSegment) *Text {
	t := &Text{rich: widget.NewRichText(segments...)}
	t.rich.Wrapping = fyne.TextWrapWord
	t.ExtendBaseWidget(t)
	return t
}

// Wrap returns text that wraps to the width that it is given.
func (f Font) Wrap(text string) *Text { return Paragraph(f.Segment(text)) }

// Label returns text that takes the width that it needs.
func (f Font) Label(text string) *Text {
	t := f.Wrap(text)
	t.rich.Wrapping = fyne.TextWrapOff
	return t
}

// Clip returns one line that ends in an ellipsis where it does not fit.
func (f Font) Clip(text string) *Text {
	t := f.Label(text)
	t.rich.Truncation = fyne.TextTruncateEllipsis
	return t
}

// Centred centres the lines, and returns t.
func (t *Text) Centred() *Text {
	t.first().Style.Alignment = fyne.TextAlignCenter
	return t
}

func (t *Text) first() *widget.TextSegment { return t.rich.Segments[0].(*widget.TextSegment) }

// String returns the text.
func (t *Text) String() string { return t.rich.String() }

// Set changes the text, and hides it when it is empty.
func (t *Text) Set(text string) {
	setAndRefresh(t, &t.first().Text, text)
	ShowIf(text != "", t)
}

// SetColour changes the colour.
func (t *Text) SetColour(colour Colour) { setAndRefresh(t, &t.first().Style.ColorName, colour) }

// CreateRenderer implements fyne.Widget.
func (t *Text) CreateRenderer() fyne.WidgetRenderer {
	padding := theme.InnerPadding()
	t.rich.Move(fyne.NewSquareOffsetPos(-padding))
	return &renderer{
		owner:   t,
		objects: []Object{t.rich},
		least:   func() fyne.Size { return t.rich.MinSize().SubtractWidthHeight(2*padding, 2*padding) },
		draw: func(size fyne.Size) {
			if size.Width > 0 {
				t.rich.Resize(size.AddWidthHeight(2*padding, 2*padding))
			}
		},
	}
}
