package bunzip

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"porthole/internal/dev/sandbox"
)

// manyBlocks returns one stream of blocks that begin at every bit of a byte.
func manyBlocks(count int) sandbox.Content {
	var payloads [][]byte
	for i := range count {
		payloads = append(payloads, bytes.Repeat([]byte{byte(2 + i%200), 7, 9}, 1000+i))
	}
	return craft(1, payloads...)
}

func TestEveryBlockOfAnOrdinaryArchiveIsDecodedAhead(t *testing.T) {
	content := manyBlocks(40)
	for _, source := range []io.Reader{bytes.NewReader(content.Packed), iotest.OneByteReader(bytes.NewReader(content.Packed))} {
		r := NewBudget(4).NewReader(source)
		got, err := io.ReadAll(r)
		if err != nil || !bytes.Equal(got, content.Data) || r.own != nil {
			t.Errorf("%d of %d bytes, %v; the reader decoded a block itself: %v", len(got), len(content.Data), err, r.own != nil)
		}
		r.Close()
	}
}

func TestTheMagicInsideABlockChangesNothing(t *testing.T) {
	ordinary := []byte("an ordinary block")
	budgets := []*Budget{NewBudget(0), NewBudget(1), NewBudget(4)}
	for name, payload := range falseMagics() {
		for shift := range 8 {
			content := craft(shift, payload, ordinary, payload, payload, ordinary)
			for _, budget := range budgets {
				r := budget.NewReader(iotest.HalfReader(bytes.NewReader(content.Packed)))
				got, err := io.ReadAll(r)
				if err != nil || !bytes.Equal(got, content.Data) {
					t.Errorf("%s, shifted by %d: %d of %d bytes, %v", name, shift, len(got), len(content.Data), err)
				}
				if r.own == nil {
					t.Errorf("%s, shifted by %d: no block was cut in two, so the case tests nothing", name, shift)
				}
				r.Close()
			}
		}
	}
}

func TestASoundBlockAfterTheLastStreamIsNotDecoded(t *testing.T) {
	content := sandbox.Pack([]byte("porthole"))
	got, err := decode(NewBudget(2), bytes.NewReader(slices.Concat(content.Packed, []byte("trailer"), soundStream())))
	if err != nil || !bytes.Equal(got, content.Data) {
		t.Errorf("%q, %v", got, err)
	}
}

func TestABlockMayBeLongerThanASegment(t *testing.T) {
	content := craft(0, []byte("short"))
	// No encoder does it, but a code's length may go up and down for ever before it settles.
	const firstLengthAt = 32 + magicBits + 32 + 1 + 24 + 17*16 + 3 + 15 + 1 + 5
	in := readBitsAt(&segment{packed: content.Packed}, 0)
	var long bitWriter
	for bit := range 8 * len(content.Packed) {
		for i := 0; bit == firstLengthAt && i < longestSegment+readSize; i++ {
			long.write(0b1011_1011, 8)
		}
		long.write(uint64(in.take(1)), 1)
	}
	if got, err := decode(NewBudget(2), bytes.NewReader(long.data)); err != nil || !bytes.Equal(got, content.Data) {
		t.Errorf("%q, %v", got, err)
	}
}

func TestABlockMustFitItsStream(t *testing.T) {
	content := craft(0, bytes.Repeat([]byte{7}, 100_001))
	for level, want := range map[byte]error{'1': ErrCorrupt, '2': nil} {
		content.Packed[3] = level
		if _, err := decode(NewBudget(2), bytes.NewReader(content.Packed)); !errors.Is(err, want) {
			t.Errorf("at level %c: %v", level, err)
		}
	}
}

func TestReadersShareOneBudget(t *testing.T) {
	const cores = 4
	content := manyBlocks(60)
	budget := NewBudget(cores)
	open := func() *Reader {
		r := budget.NewReader(bytes.NewReader(content.Packed))
		_, _ = r.Read(make([]byte, 1))
		return r
	}
	var readers []*Reader
	for count := 1; count <= 6; count++ {
		readers = append(readers, open())
		if most := aheadPerCore*cores + count; budget.lent > most {
			t.Errorf("%d readers hold %d segments, over %d", count, budget.lent, most)
		}
	}
	var reading sync.WaitGroup
	for _, r := range readers {
		reading.Go(func() {
			defer r.Close()
			if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, content.Data[1:]) {
				t.Errorf("%d of %d bytes, %v", len(got), len(content.Data)-1, err)
			}
		})
	}
	reading.Wait()

	last := open()
	if held := len(last.ahead.segments); held != 1+aheadPerCore*cores {
		t.Errorf("a reader on its own holds %d segments", held)
	}
	last.Close()
	if budget.lent != 0 || budget.readers != 0 || len(budget.decoders) != cores {
		t.Errorf("at the end %d segments are lent to %d readers, and %d cores are free", budget.lent, budget.readers, len(budget.decoders))
	}
}

func TestAStalledReaderHoldsUpNoOther(t *testing.T) {
	cutInTwo := craft(0, bytes.Repeat([]byte("1AY&SY and more"), 1000))
	for _, content := range []sandbox.Content{manyBlocks(20), cutInTwo} {
		synctest.Test(t, func(t *testing.T) {
			budget := NewBudget(1)
			stalled, server := io.Pipe()
			go func() { _, _ = decode(budget, stalled) }()
			_, _ = server.Write(content.Packed[:len(content.Packed)/2])
			synctest.Wait()
			if got, err := decode(budget, bytes.NewReader(content.Packed)); err != nil || !bytes.Equal(got, content.Data) {
				t.Errorf("%d of %d bytes, %v", len(got), len(content.Data), err)
			}
			_ = server.Close()
		})
	}
}

func TestTheMagicIsFoundAtEveryBit(t *testing.T) {
	for at := range 100 {
		var w bitWriter
		for range at {
			w.write(rand.Uint64(), 1)
		}
		w.write(blockMagic, magicBits)
		for first := range at + 2 {
			if bit, found := findMagic(w.data, first); found != (first <= at) || found && bit != at {
				t.Errorf("a magic at %d, looked for from %d: %d, %v", at, first, bit, found)
			}
		}
	}
}

// FuzzEveryCoreAgainstOne compares with a reader that decodes block after block: the same bytes, and then the same end.
func FuzzEveryCoreAgainstOne(f *testing.F) {
	for _, payload := range falseMagics() {
		payload = payload[:min(len(payload), 200)]
		f.Add(payload, uint8(3))
		f.Add(craft(5, payload, []byte("next")).Packed, uint8(0))
	}
	f.Add(slices.Concat(randomised(), soundStream()), uint8(1))
	sequential, parallel := NewBudget(0), NewBudget(3)
	f.Fuzz(func(t *testing.T, data []byte, shift uint8) {
		payload := bytes.ReplaceAll(data, []byte{endSymbol}, nil)
		crafted := craft(int(shift%8), payload, []byte("between"), payload).Packed
		for _, archive := range [][]byte{data, crafted, slices.Concat(crafted, data)} {
			want, wantErr := decode(sequential, bytes.NewReader(archive))
			split := min(int(shift), len(archive))
			got, err := decode(parallel, io.MultiReader(bytes.NewReader(archive[:split]), bytes.NewReader(archive[split:])))
			if !errors.Is(err, wantErr) || !bytes.Equal(got, want) {
				t.Errorf("%d bytes and %v, where one core gives %d and %v", len(got), err, len(want), wantErr)
			}
		}
	})
}
