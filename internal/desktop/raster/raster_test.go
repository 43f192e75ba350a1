package raster

import (
	"image"
	"image/color"
	"testing"
)

func TestFillCutsTheSideThatItIsTold(t *testing.T) {
	const redThenBlue = `<svg viewBox="0 0 20 10"><rect width="10" height="10" fill="#f00"/>` +
		`<rect x="10" width="10" height="10" fill="#00f"/></svg>`
	for cutLeft, want := range map[float64]color.RGBA{0: {R: 255, A: 255}, 1: {B: 255, A: 255}} {
		if got := Fill([]byte(redThenBlue), image.Pt(40, 40), cutLeft).RGBAAt(20, 20); got != want {
			t.Errorf("with %v cut off the left the middle is %v, want %v", cutLeft, got, want)
		}
	}
}

func TestWhatIsNoSVGIsTransparent(t *testing.T) {
	img := Fill([]byte("<svg"), image.Point{}, 0)
	if img.Rect.Empty() || img.RGBAAt(0, 0).A != 0 {
		t.Errorf("got %v with %v", img.Rect, img.RGBAAt(0, 0))
	}
}
