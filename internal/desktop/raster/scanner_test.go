package raster

import (
	"bytes"
	"image"
	"testing"

	"github.com/fyne-io/oksvg"
	"github.com/srwiley/rasterx"

	"porthole/assets"
)

func TestEachShapeOnItsOwnLooksAsRasterxPaintsIt(t *testing.T) {
	const width, height, roundingError = 600, 200, 3
	pictures := map[string][]byte{
		"shapes over the edges": []byte(`<svg viewBox="0 0 60 20"><rect x="-900" y="-900" width="903" height="904" fill="#f00"/>` +
			`<path d="M58 18 L900 30 L70 900 Z" fill="#0f0"/><circle cx="-50" cy="5" r="4"/>` +
			`<path d="M9 9 L20 3 M30 4 L41 15" fill="none" stroke="#00f" stroke-opacity="0.5"/></svg>`),
	}
	for _, name := range []string{"city", "harbour", "orbit", "racks", "sea", "town"} {
		pictures[name] = assets.Art(name)
	}
	for name, svg := range pictures {
		icon, err := oksvg.ReadIconStream(bytes.NewReader(svg))
		if err != nil || len(icon.SVGPaths) == 0 {
			t.Fatalf("%s has no shapes: %v", name, err)
		}
		icon.SetTarget(0, 0, width, height)
		got := image.NewRGBA(image.Rect(0, 0, width, height))
		icon.Draw(rasterx.NewDasher(width, height, newShapeScanner(got)), 1)
		want := image.NewRGBA(got.Rect)
		icon.Draw(rasterx.NewDasher(width, height, rasterx.NewScannerGV(width, height, want, want.Rect)), 1)

		for i := range want.Pix {
			if difference := max(got.Pix[i], want.Pix[i]) - min(got.Pix[i], want.Pix[i]); difference > roundingError {
				t.Errorf("%s differs by %d at %d, %d", name, difference, i/4%width, i/4/width)
				break
			}
		}
	}
}
