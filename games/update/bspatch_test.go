package update

import (
	"bytes"
	"compress/bzip2"
	"io"
	"math"
	"os"
	"slices"
	"testing"

	"porthole/games/update/internal/bunzip"
	"porthole/internal/dev/sandbox"
)

// Fixture returns a file that testdata/make.sh made, unpacked by the standard library.
func Fixture(tb testing.TB, name string) sandbox.Content {
	tb.Helper()
	packed, err := os.ReadFile("testdata/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	if data, err := io.ReadAll(bzip2.NewReader(bytes.NewReader(packed))); err == nil {
		return sandbox.Content{Data: data, Packed: packed}
	}
	return sandbox.Content{Data: packed}
}

func applyDelta(old, delta []byte) ([]byte, error) {
	p, err := newPatcher(bunzip.NewBudget(2), bytes.NewReader(old), io.NewSectionReader(bytes.NewReader(delta), 0, int64(len(delta))))
	if err != nil {
		return nil, err
	}
	defer p.Close()
	return io.ReadAll(p)
}

func TestAppliesDebiansBsdiff(t *testing.T) {
	got, err := applyDelta(Fixture(t, "old.bz2").Data, Fixture(t, "old-to-new.bsdiff").Data)
	if err != nil || !bytes.Equal(got, Fixture(t, "new.bz2").Data) {
		t.Errorf("%d bytes, %v", len(got), err)
	}
}

func TestOutsideTheOldFileIsZeros(t *testing.T) {
	got, err := applyDelta([]byte{10, 20}, sandbox.Patch(5, []int64{0, 0, -1, 4, 1, 0}, []byte{1, 1, 1, 1}, []byte{9}))
	if want := []byte{1, 11, 21, 1, 9}; err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func damagedDeltas() map[string][]byte {
	four := []byte("abcd")
	good := sandbox.Patch(4, []int64{4, 0, 0}, four, nil)
	withHeader := func(at int, b byte) []byte {
		delta := slices.Clone(good)
		delta[at] = b
		return delta
	}
	return map[string][]byte{
		"empty":            nil,
		"wrong magic":      withHeader(0, 'X'),
		"negative control": withHeader(15, 0x80),
		"huge control":     withHeader(15, 0x7f),
		"huge diff":        withHeader(23, 0x7f),
		"negative size":    sandbox.Patch(-4, []int64{4, 0, 0}, four, nil),
		"huge size":        sandbox.Patch(1<<40, []int64{4, 0, 0}, four, nil),
		"negative add":     sandbox.Patch(4, []int64{-4, 8, 0}, four, four),
		"negative copy":    sandbox.Patch(4, []int64{4, -1, 0}, four, four),
		"overflowing sum":  sandbox.Patch(4, []int64{4, math.MaxInt64, 0}, four, four),
		"huge seek":        sandbox.Patch(4, []int64{2, 0, math.MaxInt64, 2, 0, 0}, four, nil),
		"short diff":       sandbox.Patch(8, []int64{8, 0, 0}, four, nil),
		"too few steps":    sandbox.Patch(8, []int64{4, 0, 0}, four, nil),
		"cut":              good[:60],
	}
}

func TestDamagedDeltasAreErrors(t *testing.T) {
	for name, delta := range damagedDeltas() {
		if got, err := applyDelta([]byte("old!"), delta); err == nil {
			t.Errorf("%s gave %q", name, got)
		}
	}
}

// The streams are fuzzed inside their compression too, which raw bytes would rarely get past.
func FuzzDelta(f *testing.F) {
	SetMaxFileBytes(f, 1<<20)
	for _, delta := range damagedDeltas() {
		f.Add([]byte("old!"), delta, int64(4), int64(2), int64(2), int64(-1))
	}
	f.Fuzz(func(t *testing.T, old, data []byte, size, add, extra, seek int64) {
		for _, delta := range [][]byte{data, sandbox.Patch(size, []int64{add, extra, seek, extra, add, -seek, 1, 0, 0}, data, old)} {
			if got, err := applyDelta(old, delta); err == nil && int64(len(got)) != readSignMagnitude(delta[24:]) {
				t.Errorf("wrote %d bytes for a size of %d", len(got), readSignMagnitude(delta[24:]))
			}
		}
	})
}
