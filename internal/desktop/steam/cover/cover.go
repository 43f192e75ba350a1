// Package cover draws the pictures that Steam shows for an entry, from Porthole's own art.
package cover

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"slices"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/opentype"

	"porthole/internal/desktop/raster"
)

// Shape is one of the pictures that Steam wants.
type Shape int

// The shapes. Steam lays the Logo, which is transparent, over the Hero at the top of an entry's page.
const (
	Tall Shape = iota
	Wide
	Hero
	Logo
)

// Design is what the covers show.
type Design struct {
	// Subtitle may be empty.
	Title, Subtitle string
	// Art is a wide SVG with its subject to the right of the middle.
	Art    []byte
	Accent color.NRGBA
}

// Draw returns a PNG file for each shape.
func (d Design) Draw() (map[Shape][]byte, error) {
	typeface, err := opentype.Parse(gobold.TTF)
	if err != nil {
		return nil, err
	}
	d.Accent.A = 0xff // only the logo may be transparent
	words := newCaption(typeface, d)
	pictures := map[Shape]*image.RGBA{Tall: d.tall(words), Wide: d.wide(words), Hero: d.hero(), Logo: logo(words)}
	files := map[Shape][]byte{}
	for shape, picture := range pictures {
		var file bytes.Buffer
		if err := png.Encode(&file, picture); err != nil {
			return nil, err
		}
		files[shape] = mark(file.Bytes())
	}
	return files, nil
}

// tall puts the art under a higher sky and the words below it. Art that filled this shape would show only a sliver of its subject.
func (d Design) tall(words caption) *image.RGBA {
	const artTop, artBottom = 150, 550
	img := d.background(600, 900)
	art := raster.Fill(d.Art, image.Pt(600, artBottom-artTop), 0.72)
	draw.Draw(img, image.Rect(0, 0, 600, artTop), image.NewUniform(art.At(0, 0)), image.Point{}, draw.Over)
	darken(img, d.shadow(), artTop, 0, 0.35)
	draw.Draw(img, image.Rect(0, artTop, 600, artBottom), art, image.Point{}, draw.Over)
	draw.Draw(img, image.Rect(0, artBottom, 600, artBottom+8), image.NewUniform(color.White), image.Point{}, draw.Src)
	darken(img, d.shadow(), artBottom+8, 900, 0.8)
	words.draw(img, layout{box: image.Rect(40, artBottom+36, 560, 866), titleSize: 84, nameSize: 46, centred: true})
	return img
}

func (d Design) wide(words caption) *image.RGBA {
	const artBottom = 270
	img := d.background(920, 430)
	draw.Draw(img, img.Rect, raster.Fill(d.Art, image.Pt(920, artBottom), 1), image.Point{}, draw.Over)
	draw.Draw(img, image.Rect(0, artBottom, 920, artBottom+6), image.NewUniform(color.White), image.Point{}, draw.Src)
	darken(img, d.shadow(), artBottom+6, 430, 0.6)
	words.draw(img, layout{box: image.Rect(32, artBottom+14, 888, 414), titleSize: 66, nameSize: 30, centred: true})
	return img
}

// hero has no words, because Steam lays the logo over it. Its lower edge is darkened to carry them.
func (d Design) hero() *image.RGBA {
	img := d.background(1920, 620)
	draw.Draw(img, img.Rect, raster.Fill(d.Art, img.Rect.Size(), 0.8), image.Point{}, draw.Over)
	darken(img, d.shadow(), 380, 620, 0.45)
	return img
}

// logo is cut down to its words, because Steam scales and places it by its edges.
func logo(words caption) *image.RGBA {
	const margin = 16
	img := image.NewRGBA(image.Rect(0, 0, 960, 540))
	used := words.draw(img, layout{box: img.Rect.Inset(margin), titleSize: 150, nameSize: 72, outline: 7})
	cut := image.NewRGBA(used.Inset(-margin))
	draw.Draw(cut, cut.Rect, img, cut.Rect.Min, draw.Src)
	return cut
}

func (d Design) background(width, height int) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	draw.Draw(img, img.Rect, image.NewUniform(d.Accent), image.Point{}, draw.Src)
	return img
}

// shadow returns the accent as it would look at night.
func (d Design) shadow() color.NRGBA {
	return color.NRGBA{R: d.Accent.R/5 + 6, G: d.Accent.G/5 + 6, B: d.Accent.B/5 + 18, A: 0xff}
}

// darken fades the rows between start and end towards a colour, which at the end has this share. The end may be the upper one.
func darken(img *image.RGBA, shadow color.NRGBA, start, end int, share float64) {
	for y := min(start, end); y < max(start, end); y++ {
		shadow.A = uint8(0xff * share * float64(y-start) / float64(end-start))
		draw.Draw(img, image.Rect(0, y, img.Rect.Dx(), y+1), image.NewUniform(shadow), image.Point{}, draw.Over)
	}
}

// endChunk is the last twelve bytes of every PNG file.
const endChunk = "\x00\x00\x00\x00IEND\xae\x42\x60\x82"

// IsOurs reports whether a file is a cover that Draw made, and that nobody has changed since.
func IsOurs(file []byte) bool {
	size := len(file) - len(ending(nil))
	return size > 0 && bytes.Equal(file[size:], ending(file[:size]))
}

// mark returns a PNG file with the comment that IsOurs looks for.
func mark(file []byte) []byte {
	picture := bytes.TrimSuffix(file, []byte(endChunk))
	return slices.Concat(picture, ending(picture))
}

// ending returns a comment chunk and the end of the file. The comment holds a checksum of the picture, because
// a paint program may keep a comment, and a cover that the player has painted on is the player's.
func ending(picture []byte) []byte {
	comment := fmt.Sprintf("Comment\x00Drawn by Porthole %08x", crc32.ChecksumIEEE(picture))
	chunk := binary.BigEndian.AppendUint32(nil, uint32(len(comment)))
	chunk = append(chunk, "tEXt"+comment...)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	return append(chunk, endChunk...)
}
