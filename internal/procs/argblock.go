package procs

import (
	"encoding/binary"
	"strings"
)

// parseArgumentBlock reads what macOS gives for kern.procargs2: the number of arguments, the
// program's path, padding, the arguments and then the environment, each ended by a zero byte.
func parseArgumentBlock(block []byte) (program string, args []string) {
	const countSize = 4
	if len(block) < countSize {
		return "", nil
	}
	count := int(binary.LittleEndian.Uint32(block))
	program, rest, _ := strings.Cut(string(block[countSize:]), "\x00")
	words := strings.Split(strings.TrimLeft(rest, "\x00"), "\x00")
	return program, words[:min(count, len(words))]
}
