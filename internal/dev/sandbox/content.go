package sandbox

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/dsnet/compress/bzip2"
)

// Content is a file's bytes, and the same as bzip2.
type Content struct {
	Data, Packed []byte
}

// must is for writing to memory, which cannot fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic("sandbox: " + err.Error())
	}
	return value
}

func encode(v any) []byte { return must(json.Marshal(v)) }

// Pack compresses data.
func Pack(data []byte) Content {
	var packed bytes.Buffer
	w := must(bzip2.NewWriter(&packed, &bzip2.WriterConfig{Level: min(1+len(data)/100e3, bzip2.BestCompression)}))
	must(w.Write(data))
	must(0, w.Close())
	return Content{Data: data, Packed: packed.Bytes()}
}

var noise = sync.OnceValue(func() Content {
	data := make([]byte, 16<<10)
	must(rand.NewChaCha8([32]byte{}).Read(data))
	return Pack(data)
})

// Filler returns about size bytes that begin with label. Being one bzip2 stream over and over,
// they take no time to make and as long as any to download.
func Filler(label string, size int) Content {
	head, times := Pack([]byte(label)), size/len(noise().Data)
	return Content{
		Data:   append(head.Data, bytes.Repeat(noise().Data, times)...),
		Packed: append(head.Packed, bytes.Repeat(noise().Packed, times)...),
	}
}

// Member is a file in a zip. A link's Body is its target.
type Member struct {
	Name string
	Mode fs.FileMode
	Body string
}

// Zip returns a zip of the members.
func Zip(members ...Member) Content {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, m := range members {
		header := &zip.FileHeader{Name: m.Name, Method: zip.Deflate}
		header.SetMode(m.Mode)
		must(io.WriteString(must(archive.CreateHeader(header)), m.Body))
	}
	must(0, archive.Close())
	return Pack(out.Bytes())
}

// Patch returns a BSDIFF40 delta made of its parts, whether or not they make sense.
// Each step is three numbers: bytes to add, bytes to copy, and a seek.
func Patch(newSize int64, steps []int64, diffs, extras []byte) []byte {
	numbers := func(out []byte, values ...int64) []byte {
		for _, n := range values {
			if n < 0 {
				out = binary.LittleEndian.AppendUint64(out, uint64(-n)|1<<63)
			} else {
				out = binary.LittleEndian.AppendUint64(out, uint64(n))
			}
		}
		return out
	}
	control, diff := Pack(numbers(nil, steps...)).Packed, Pack(diffs).Packed
	return slices.Concat(numbers([]byte("BSDIFF40"), int64(len(control)), int64(len(diff)), newSize), control, diff, Pack(extras).Packed)
}

// Diff returns a plain delta from one content to another.
func Diff(from, to []byte) Delta {
	shared := min(len(from), len(to))
	diffs := make([]byte, shared)
	for i := range diffs {
		diffs[i] = to[i] - from[i]
	}
	step := []int64{int64(shared), int64(len(to) - shared), 0}
	return Delta{From: from, Patch: Patch(int64(len(to)), step, diffs, to[shared:])}
}
