package bunzip

import (
	"bytes"
	"crypto/sha1"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"porthole/internal/dev/sandbox"
)

// mostDecoded bounds what a test takes from one archive.
const mostDecoded = 8 << 20

func decode(budget *Budget, packed io.Reader) ([]byte, error) {
	r := budget.NewReader(packed)
	defer r.Close()
	return io.ReadAll(io.LimitReader(r, mostDecoded))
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
	shapes := [][]byte{
		nil,
		{0},
		noise,
		program[:400_000],
		runs,
		make([]byte, 1<<20),
		bytes.Repeat([]byte("abc"), 30_000),
		bytes.Repeat(noise[:5000], 20),
	}
	for _, size := range []int{stride - 1, stride, stride + 1, lanes * stride, 2*lanes*stride - 1, 2*lanes*stride + 1} {
		shapes = append(shapes, noise[:size])
	}

	budget := NewBudget(2) // one for all, as the updater has
	for i, data := range shapes {
		packed := sandbox.Pack(data).Packed
		halfRead := budget.NewReader(bytes.NewReader(packed))
		_, _ = halfRead.Read(make([]byte, 5)) // it must leave nothing in the next file
		halfRead.Close()
		got, err := decode(budget, iotest.HalfReader(bytes.NewReader(slices.Concat(packed, packed))))
		if err != nil || !bytes.Equal(got, slices.Concat(data, data)) {
			t.Errorf("shape %d: %d bytes for twice %d, %v", i, len(got), len(data), err)
		}
	}
}

func TestEveryCutAndFlipIsNoticed(t *testing.T) {
	content := sandbox.Pack([]byte("a porthole is a round window, aaaaaaaaaa"))
	budget := NewBudget(2)
	for n := range content.Packed {
		if _, err := decode(budget, iotest.OneByteReader(bytes.NewReader(content.Packed[:n]))); !errors.Is(err, ErrCorrupt) {
			t.Errorf("cut at %d: %v", n, err)
		}
		for bit := range 8 {
			flipped := slices.Clone(content.Packed)
			flipped[n] ^= 1 << bit
			if got, err := decode(budget, bytes.NewReader(flipped)); err == nil && !bytes.Equal(got, content.Data) {
				t.Errorf("a flip in byte %d gave %q", n, got)
			}
		}
	}
	failsAtItsEnd := io.MultiReader(bytes.NewReader(content.Packed), iotest.ErrReader(os.ErrClosed))
	if _, err := decode(budget, failsAtItsEnd); !errors.Is(err, os.ErrClosed) {
		t.Errorf("the source's error became %v", err)
	}
}

// randomised is a block of the kind that SharpZipLib writes.
func randomised() []byte {
	packed, _ := hex.DecodeString("425a6839314159265359fe5c42218006210100780020009019a6826a534f203b422da90a6c556d26b2516c126d5454e2" +
		"923b12a6d116d0936489b15b2a25b24adaa8a7c5dc914e14243f97108840")
	return packed
}

func TestWhatBzip2AcceptsIsAccepted(t *testing.T) {
	budget := NewBudget(2)
	got, err := decode(budget, bytes.NewReader(randomised()))
	if err != nil || fmt.Sprintf("%x", sha1.Sum(got)) != "6db574e55bf713c1ef9caf119d45c2f8bdd11aec" {
		t.Errorf("a randomised block gave %.40q, %v", got, err)
	}
	content := sandbox.Pack([]byte("porthole"))
	trailers := map[string]bool{"\n": true, "\x00\x00\x00\x00\x00": true, "BZh0": true, "Bye": true, "BZ": false, "BZh9x": false}
	for trailer, accepted := range trailers {
		got, err := decode(budget, strings.NewReader(string(content.Packed)+trailer))
		if (err == nil) != accepted || !bytes.Equal(got, content.Data) {
			t.Errorf("with %q after it: %q, %v", trailer, got, err)
		}
	}
	if _, err := decode(budget, io.MultiReader(bytes.NewReader(content.Packed), rand.NewChaCha8([32]byte{}))); !errors.Is(err, ErrCorrupt) {
		t.Errorf("an endless trailer gave %v", err)
	}
}
