package bunzip

import (
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"testing/iotest"

	"porthole/internal/sandbox"
)

func decode(r *Reader, packed io.Reader) ([]byte, error) {
	r.Reset(packed)
	return io.ReadAll(io.LimitReader(r, 8<<20))
}

func TestDecodesEveryShapeOfBlock(t *testing.T) {
	noise := make([]byte, 1_100_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	self, _ := os.Executable()
	program, _ := os.ReadFile(self)
	var runs []byte
	for n := range 600 {
		runs = append(runs, bytes.Repeat([]byte{byte(n % 3)}, n)...)
	}
	shapes := [][]byte{nil, {0}, noise, program[:400_000], runs, make([]byte, 1<<20), bytes.Repeat([]byte("abc"), 30_000), bytes.Repeat(noise[:5000], 20)}
	for _, size := range []int{stride - 1, stride, stride + 1, lanes * stride, 2*lanes*stride - 1, 2*lanes*stride + 1} {
		shapes = append(shapes, noise[:size])
	}

	var r Reader // one for all, as the updater has
	for i, data := range shapes {
		packed := sandbox.Pack(data).Packed
		r.Reset(bytes.NewReader(packed))
		_, _ = r.Read(make([]byte, 5)) // a file left half-read must leave nothing in the next
		got, err := decode(&r, iotest.HalfReader(bytes.NewReader(slices.Concat(packed, packed))))
		if err != nil || !bytes.Equal(got, slices.Concat(data, data)) {
			t.Errorf("shape %d: %d bytes for twice %d, %v", i, len(got), len(data), err)
		}
	}
}

func TestEveryCutAndFlipIsNoticed(t *testing.T) {
	content := sandbox.Pack([]byte("a porthole is a round window, aaaaaaaaaa"))
	var r Reader
	for n := range content.Packed {
		if _, err := decode(&r, iotest.OneByteReader(bytes.NewReader(content.Packed[:n]))); !errors.Is(err, ErrCorrupt) {
			t.Errorf("cut at %d: %v", n, err)
		}
		for bit := range 8 {
			flipped := slices.Clone(content.Packed)
			flipped[n] ^= 1 << bit
			if got, err := decode(&r, bytes.NewReader(flipped)); err == nil && !bytes.Equal(got, content.Data) {
				t.Errorf("a flip in byte %d gave %q", n, got)
			}
		}
	}
	if _, err := decode(&r, io.MultiReader(bytes.NewReader(content.Packed), iotest.ErrReader(os.ErrClosed))); !errors.Is(err, os.ErrClosed) {
		t.Errorf("the source's error became %v", err)
	}
}

// The standard library is the judge of arbitrary input, and an encoder that is not ours makes sound input.
func FuzzDecode(f *testing.F) {
	f.Add(sandbox.Pack([]byte("banana bandana")).Packed, uint16(1))
	f.Add(sandbox.Filler("x", 40e3).Packed, uint16(0))
	f.Add([]byte("aaaab"), uint16(9000))
	var r Reader
	f.Fuzz(func(t *testing.T, data []byte, times uint16) {
		got, err := decode(&r, bytes.NewReader(data))
		if want, wantErr := io.ReadAll(io.LimitReader(bzip2.NewReader(bytes.NewReader(data)), 8<<20)); err == nil && wantErr == nil && !bytes.Equal(got, want) {
			t.Errorf("got %d bytes, where the standard library has %d", len(got), len(want))
		}
		long := append(bytes.Repeat(data, min(int(times), 60_000/(len(data)+1))), byte(times))
		if got, err := decode(&r, bytes.NewReader(sandbox.Pack(long).Packed)); err != nil || !bytes.Equal(got, long) {
			t.Errorf("%d bytes came back as %d, %v", len(long), len(got), err)
		}
	})
}
