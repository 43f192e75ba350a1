// Package assets holds Porthole's icon and art, all drawn for it.
package assets

import (
	"cmp"
	"embed"
)

// Icon is icon.svg as a PNG of 256 pixels. "make icon" draws it again.
//
//go:embed icon.png
var Icon []byte

//go:embed art/*.svg
var art embed.FS

// defaultArt shows nothing of any one game.
const defaultArt = "harbour"

// Art returns a tab's picture as SVG, 1200 by 320, or nil for an unknown name. An empty name gives a picture that suits any game.
func Art(name string) []byte {
	data, _ := art.ReadFile("art/" + cmp.Or(name, defaultArt) + ".svg")
	return data
}
