package sandbox

import (
	"encoding/hex"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"net/http"
	"slices"
	"strings"
)

// styleBytes is the length of a real style. A practice one has the species, then the colour, and then zeros.
const styleBytes = 33

var species = []string{"cat", "bear", "rabbit", "mouse"}

func styleOf(t practiceToon) string {
	return fmt.Sprintf("%02x%s%s", slices.Index(species, t.species), t.colour, strings.Repeat("00", styleBytes-4))
}

// An oval is placed in hundredths of the picture's side. It is drawn a second time, mirrored.
type oval struct {
	x, y, halfWidth, halfHeight float64
	colour                      color.NRGBA
}

// servePortrait draws a toon's head, at /render/STYLE/POSE/WIDTHxHEIGHT.png.
func servePortrait(w http.ResponseWriter, r *http.Request) {
	var width, height int
	_, err := fmt.Sscanf(r.PathValue("size"), "%dx%d.png", &width, &height)
	isKnownPose := slices.Contains([]string{"head", "portrait"}, r.PathValue("pose"))
	if err != nil || !isKnownPose || min(width, height) < 1 || max(width, height) > 1024 {
		htmlError(w, http.StatusNotFound)
		return
	}
	style, err := hex.DecodeString(r.PathValue("style"))
	if err != nil || len(style) != styleBytes || int(style[0]) >= len(species) {
		htmlError(w, http.StatusInternalServerError) // as the real server does
		return
	}
	fur := color.NRGBA{R: style[1], G: style[2], B: style[3], A: 0xff}
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for _, shape := range headOf(species[style[0]], fur) {
		shape.paint(picture)
	}
	w.Header().Set("Content-Type", "image/png")
	_ = png.Encode(w, picture)
}

// headOf returns the shapes of a head, from the back to the front.
func headOf(kind string, fur color.NRGBA) []oval {
	ink := color.NRGBA{R: 0x22, G: 0x26, B: 0x33, A: 0xff}
	white := color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
	cream := color.NRGBA{R: 0xff, G: 0xee, B: 0xd6, A: 0xff}
	ear := map[string]oval{
		"cat":    {30, 30, 9, 15, fur},
		"bear":   {27, 31, 11, 11, fur},
		"rabbit": {38, 24, 7, 19, fur},
		"mouse":  {26, 33, 16, 16, fur},
	}[kind]
	return []oval{
		ear,
		{ear.x, ear.y, ear.halfWidth / 2, ear.halfHeight * 0.6, cream},
		{50, 58, 31, 28, fur},
		{50, 70, 18, 13, cream},
		{50, 73, 9, 6, ink},
		{50, 69, 11, 6, cream},
		{50, 64, 4.5, 3.2, ink},
		{40, 50, 7, 9, white},
		{41.5, 51, 3.2, 4.6, ink},
	}
}

func (o oval) paint(picture *image.NRGBA) {
	size := picture.Rect.Size()
	for y := range size.Y {
		for x := range size.X {
			across := (100*float64(x)/float64(size.X) - o.x) / o.halfWidth
			down := (100*float64(y)/float64(size.Y) - o.y) / o.halfHeight
			if across*across+down*down <= 1 {
				picture.SetNRGBA(x, y, o.colour)
				picture.SetNRGBA(size.X-1-x, y, o.colour)
			}
		}
	}
}
