package main

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"golang.org/x/image/draw"
)

// icon converts a PNG to the format that output's name asks for.
func icon(source, output, size string) ([]byte, error) {
	data, err := os.ReadFile(source)
	if err != nil {
		return nil, err
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	switch filepath.Ext(output) {
	case ".ico":
		return ico(picture), nil
	case ".icns":
		return icns(picture), nil
	}
	pixels, err := strconv.Atoi(size)
	return scaled(picture, pixels), err
}

func scaled(picture image.Image, size int) []byte {
	small := image.NewNRGBA(image.Rect(0, 0, size, size))
	draw.CatmullRom.Scale(small, small.Rect, picture, picture.Bounds(), draw.Src, nil)
	var out bytes.Buffer
	_ = png.Encode(&out, small) // to memory
	return out.Bytes()
}

// ico is a directory of PNGs, and then the PNGs.
func ico(picture image.Image) []byte {
	sizes := []int{16, 24, 32, 48, 64, 256}
	directory := []byte{0, 0, 1, 0, byte(len(sizes)), 0}
	var images []byte
	for _, size := range sizes {
		data := scaled(picture, size)
		directory = append(directory, byte(size), byte(size), 0, 0, 1, 0, 32, 0) // a side of 256 is written as 0
		directory = binary.LittleEndian.AppendUint32(directory, uint32(len(data)))
		directory = binary.LittleEndian.AppendUint32(directory, uint32(6+16*len(sizes)+len(images)))
		images = append(images, data...)
	}
	return append(directory, images...)
}

// icns is PNGs in chunks, whose tags give their size and density.
func icns(picture image.Image) []byte {
	chunk := func(tag string, data []byte) []byte {
		return append(binary.BigEndian.AppendUint32([]byte(tag), uint32(8+len(data))), data...)
	}
	return chunk("icns", slices.Concat(
		chunk("ic11", scaled(picture, 32)), chunk("ic12", scaled(picture, 64)), chunk("ic07", scaled(picture, 128)),
		chunk("ic13", scaled(picture, 256)), chunk("ic08", scaled(picture, 256)),
	))
}
