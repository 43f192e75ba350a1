// Package assets holds Porthole's icon and art, all drawn for it.
package assets

import "embed"

// Icon is icon.svg as a PNG of 256 pixels. "make icon" draws it again.
//
//go:embed icon.png
var Icon []byte

//go:embed art/*.svg
var art embed.FS

// Art returns a tab's picture as SVG, 1200 by 320, or nil for an unknown name.
func Art(name string) []byte {
	data, _ := art.ReadFile("art/" + name + ".svg")
	return data
}
