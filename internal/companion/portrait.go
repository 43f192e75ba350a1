package companion

import (
	"bytes"
	"fmt"
	"image"
	"image/png"

	"golang.org/x/image/draw"
)

const (
	// PortraitSide is the width and the height of every portrait that is kept, in pixels.
	PortraitSide = 128
	// longestSide bounds what is decoded. A small file can claim a size whose pixels would fill the memory.
	longestSide = 1024
)

// decodePortrait reads a PNG, and fits it into a square of PortraitSide.
func decodePortrait(file []byte) (image.Image, error) {
	header, err := png.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	longest := max(header.Width, header.Height)
	if longest > longestSide {
		return nil, fmt.Errorf("the picture is %d by %d pixels, which is too large", header.Width, header.Height)
	}
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	square := image.NewRGBA(image.Rect(0, 0, PortraitSide, PortraitSide))
	size := picture.Bounds().Size().Mul(PortraitSide).Div(longest)
	corner := square.Rect.Size().Sub(size).Div(2)
	draw.CatmullRom.Scale(square, image.Rectangle{Min: corner, Max: corner.Add(size)}, picture, picture.Bounds(), draw.Src, nil)
	return square, nil
}

func encodePortrait(portrait image.Image) []byte {
	if portrait == nil {
		return nil
	}
	var file bytes.Buffer
	_ = png.Encode(&file, portrait) // it fails only for an empty picture
	return file.Bytes()
}
