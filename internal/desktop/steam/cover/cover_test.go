package cover

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/opentype"

	"porthole/assets"
)

func loadTypeface(t *testing.T) *opentype.Font {
	t.Helper()
	typeface, err := opentype.Parse(gobold.TTF)
	if err != nil {
		t.Fatal(err)
	}
	return typeface
}

func TestEachShapeIsAMarkedPNGOfItsSize(t *testing.T) {
	files, err := Design{Title: "Toontown", Subtitle: "Dizzy", Art: assets.Art("town"), Accent: color.NRGBA{B: 200}}.Draw()
	if err != nil || len(files) != 4 {
		t.Fatalf("%d files, %v", len(files), err)
	}
	sizes := map[Shape]image.Point{Tall: {600, 900}, Wide: {920, 430}, Hero: {1920, 620}}
	for shape, file := range files {
		img, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		_, _, _, alpha := img.At(0, 0).RGBA()
		if shape == Logo && alpha != 0 || shape != Logo && (alpha != 0xffff || img.Bounds().Size() != sizes[shape]) {
			t.Errorf("shape %d is %v, with a corner whose alpha is %d", shape, img.Bounds(), alpha)
		}
		if !IsOurs(file) {
			t.Errorf("shape %d is not marked", shape)
		}
		file[len(file)/2]++
		if IsOurs(file) || IsOurs(nil) {
			t.Errorf("shape %d is still ours after a change", shape)
		}
	}
}

func TestADesignWithNothingInItIsDrawn(t *testing.T) {
	if files, err := (Design{}).Draw(); err != nil || len(files) != 4 {
		t.Errorf("%d files, %v", len(files), err)
	}
}

func TestWordsStayInTheirBox(t *testing.T) {
	box := image.Rect(40, 20, 560, 300)
	for _, text := range []string{"A", "Two Words", strings.Repeat("W", 500), strings.Repeat("many words ", 50)} {
		words := newCaption(loadTypeface(t), Design{Title: text, Subtitle: text})
		used := words.draw(image.NewRGBA(box), layout{box: box, titleSize: 84, nameSize: 46, centred: true})
		if used.Empty() || !used.In(box) {
			t.Errorf("%.20q takes %v", text, used)
		}
	}
}

func TestNoEmptyBoxIsDrawn(t *testing.T) {
	for text, want := range map[string]string{"Zoe\u0308 Иван": "Zoë Иван", "Việt": "Viet", "Us 🎉\n two": "Us two", "Team 太郎": ""} {
		if got := drawable(loadTypeface(t), text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}
