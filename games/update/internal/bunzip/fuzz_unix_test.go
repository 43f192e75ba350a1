//go:build unix

package bunzip

import (
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"os/exec"
	"testing"

	"porthole/internal/dev/sandbox"
)

// askBzip2 returns what the bzip2 program makes of an archive, up to mostDecoded, and whether it accepts it.
func askBzip2(t *testing.T, packed []byte) ([]byte, bool) {
	cmd := exec.Command("bzip2", "-dcq")
	cmd.Stdin = bytes.NewReader(packed)
	out, err := cmd.StdoutPipe()
	if err = errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	data, _ := io.ReadAll(io.LimitReader(out, mostDecoded))
	_ = out.Close()
	return data, cmd.Wait() == nil
}

// The bzip2 program is the judge of arbitrary input, and an encoder that is not ours makes sound input.
func FuzzDecode(f *testing.F) {
	sound := sandbox.Pack([]byte("banana bandana")).Packed
	f.Add(sound, uint16(1))
	f.Add(append(bytes.Clone(sound), "trailer"...), uint16(1))
	f.Add(sound[:len(sound)-1], uint16(1))
	f.Add(randomised(), uint16(1))
	f.Add(sandbox.Filler("x", 40e3).Packed, uint16(0))
	f.Add([]byte("aaaab"), uint16(9000))
	budget := NewBudget(2)
	f.Fuzz(func(t *testing.T, data []byte, times uint16) {
		got, err := decode(budget, bytes.NewReader(data))
		want, accepted := askBzip2(t, data)
		if !accepted && err == nil {
			// Go's decoder allows a little that the program does not, such as a last run without its count.
			var stdErr error
			want, stdErr = io.ReadAll(io.LimitReader(bzip2.NewReader(bytes.NewReader(data)), mostDecoded))
			accepted = stdErr == nil
		}
		if len(got) < mostDecoded && (accepted != (err == nil) || accepted && !bytes.Equal(got, want)) {
			t.Errorf("got %d bytes and %v, where the judge has %d and accepts is %v", len(got), err, len(want), accepted)
		}
		long := append(bytes.Repeat(data, min(int(times), 60_000/(len(data)+1))), byte(times))
		if got, err := decode(budget, bytes.NewReader(sandbox.Pack(long).Packed)); err != nil || !bytes.Equal(got, long) {
			t.Errorf("%d bytes came back as %d, %v", len(long), len(got), err)
		}
	})
}

func TestBzip2AgreesOnTheArchivesThatHoldTheMagic(t *testing.T) {
	for name, payload := range falseMagics() {
		content := craft(3, payload, payload)
		if got, accepted := askBzip2(t, content.Packed); !accepted || len(got) == 0 || !bytes.Equal(got, content.Data) {
			t.Errorf("%s: %d of %d bytes, and accepts is %v", name, len(got), len(content.Data), accepted)
		}
	}
}
