package disk

import (
	"io/fs"
	"testing"
)

func TestACloudFileIsAFile(t *testing.T) {
	for mode, want := range map[fs.FileMode]bool{
		0o644: true, fs.ModeIrregular | 0o666: true,
		fs.ModeDir: false, fs.ModeDir | fs.ModeIrregular: false, fs.ModeSymlink: false, fs.ModeNamedPipe: false,
	} {
		if IsFile(mode) != want {
			t.Errorf("%v is a file: %v", mode, !want)
		}
	}
}
