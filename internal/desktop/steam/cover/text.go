package cover

import (
	"image"
	"image/color"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"porthole/internal/text/plain"
)

// longestText is more characters than fit on any cover.
const longestText = 120

// drawable returns text without what the typeface would draw as an empty box. A letter loses an accent that is missing,
// and an emoji is dropped. With a letter missing altogether it returns "", since part of a name would mislead.
func drawable(typeface *opentype.Font, text string) string {
	has := func(r rune) bool {
		glyph, _ := typeface.GlyphIndex(nil, r)
		return glyph != 0
	}
	var kept []rune
	for _, r := range norm.NFC.String(plain.Shorten(plain.Line(text), longestText)) {
		unaccented, _ := utf8.DecodeRuneInString(norm.NFKD.String(string(r)))
		switch {
		case has(r):
			kept = append(kept, r)
		case has(unaccented):
			kept = append(kept, unaccented)
		case unicode.IsLetter(r):
			return ""
		}
	}
	return plain.Line(string(kept))
}

// block is text that has been given a size and broken into lines.
type block struct {
	face       font.Face
	lineHeight int
	lines      []string
}

// fit returns text in the largest letters that fit a room. It stops at a size that can
// still be read on a small cover, and there cuts the text short.
func fit(typeface *opentype.Font, text string, largest int, room image.Point) block {
	var b block
	for size := largest; size >= largest*11/20; size-- {
		b.face, _ = opentype.NewFace(typeface, &opentype.FaceOptions{Size: float64(size), DPI: 72}) // it never fails
		b.lineHeight = size * 23 / 20
		b.lines = b.wrap(text, room.X)
		if b.fits(room) {
			return b
		}
	}
	for length := utf8.RuneCountInString(text) - 1; length > 0 && !b.fits(room); length-- {
		b.lines = b.wrap(strings.Replace(plain.Shorten(text, length), " …", "…", 1), room.X)
	}
	return b
}

func (b block) fits(room image.Point) bool {
	size := b.size()
	return size.X <= room.X && size.Y <= room.Y
}

// wrap breaks text at its spaces. A word that is wider than width gets a line to itself.
func (b block) wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		last := len(lines) - 1
		if last >= 0 && b.width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func (b block) width(line string) int { return font.MeasureString(b.face, line).Ceil() }

func (b block) size() image.Point {
	size := image.Pt(0, len(b.lines)*b.lineHeight)
	for _, line := range b.lines {
		size.X = max(size.X, b.width(line))
	}
	return size
}

func (b block) draw(img *image.RGBA, box image.Rectangle, ink color.Color, centred bool) {
	pen := font.Drawer{Dst: img, Src: image.NewUniform(ink), Face: b.face}
	for i, line := range b.lines {
		left := box.Min.X
		if centred {
			left += (box.Dx() - b.width(line)) / 2
		}
		baseline := box.Min.Y + i*b.lineHeight + b.lineHeight*79/100
		pen.Dot = fixed.P(left, baseline)
		pen.DrawString(line)
	}
}
