package bunzip

import (
	"bytes"
	"compress/bzip2"
	"fmt"
	"io"
	"math/bits"

	"porthole/internal/dev/sandbox"
)

// A bitWriter writes from the highest bit down.
type bitWriter struct {
	data  []byte
	count int
}

func (w *bitWriter) write(value uint64, length int) {
	for bit := length - 1; bit >= 0; bit-- {
		if w.count%8 == 0 {
			w.data = append(w.data, 0)
		}
		w.data[w.count/8] |= byte(value>>bit&1) << (7 - w.count%8)
		w.count++
	}
}

// endSymbol ends a crafted block, so no payload may hold it.
const endSymbol = 0xff

// writeBlock writes a block whose coded data is the payload itself: it has 256 symbols, and each one's code is its
// own number. Each spare selector moves all that follows by one bit.
func (w *bitWriter) writeBlock(payload []byte, spareSelectors int, crc uint32) {
	w.write(blockMagic, magicBits)
	w.write(uint64(crc), 32)
	w.write(0, 1+24)   // not randomised, and the origin
	for range 1 + 15 { // every range is used, and every byte of the first 15
		w.write(0xffff, 16)
	}
	w.write(0xfffc, 16)
	selectors := len(payload)/groupSize + 1 + spareSelectors
	w.write(2, 3)
	w.write(uint64(selectors), 15)
	for range selectors {
		w.write(0, 1)
	}
	for range 2 {
		w.write(8, 5)
		for range 256 {
			w.write(0, 1)
		}
	}
	for _, symbol := range payload {
		w.write(uint64(symbol), 8)
	}
	w.write(endSymbol, 8)
}

// craft returns one stream with a block for each payload. Go's own decoder says what they decode to.
func craft(spareSelectors int, payloads ...[]byte) sandbox.Content {
	stream := bitWriter{data: []byte("BZh9"), count: 32}
	var data []byte
	var streamCRC uint32
	for _, payload := range payloads {
		trial := bitWriter{data: []byte("BZh9"), count: 32}
		trial.writeBlock(payload, 0, 0)
		decoded, _ := io.ReadAll(bzip2.NewReader(bytes.NewReader(trial.data))) // it gives the block before it finds the checksum wrong
		crc := slowCRC(decoded)
		stream.writeBlock(payload, spareSelectors, crc)
		streamCRC = bits.RotateLeft32(streamCRC, 1) ^ crc
		data = append(data, decoded...)
	}
	stream.write(endMagic, magicBits)
	stream.write(uint64(streamCRC), 32)
	return sandbox.Content{Data: data, Packed: stream.data}
}

func slowCRC(data []byte) uint32 {
	crc := ^uint32(0)
	for _, b := range data {
		crc ^= uint32(b) << 24
		for range 8 {
			crc = crc<<1 ^ crc>>31*0x04c11db7
		}
	}
	return ^crc
}

// soundStream returns a whole, sound archive that can be a payload.
func soundStream() []byte {
	for i := 0; ; i++ {
		if packed := sandbox.Pack(fmt.Append(nil, "not part of the file ", i)).Packed; !bytes.Contains(packed, []byte{endSymbol}) {
			return packed
		}
	}
}

// falseMagics are payloads that look like the start of a block or the end of a stream.
func falseMagics() map[string][]byte {
	const begins, ends = "1AY&SY", "\x17\x72\x45\x38\x50\x90"
	return map[string][]byte{
		"a magic":              []byte("before " + begins + " after"),
		"a magic at each end":  []byte(begins + " between " + begins),
		"hundreds of magics":   bytes.Repeat([]byte(begins), 300),
		"an end and a header":  []byte(ends + "crc!BZh9" + begins),
		"a whole sound stream": soundStream(),
	}
}
