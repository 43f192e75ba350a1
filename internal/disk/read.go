package disk

import (
	"fmt"
	"io"
	"os"
)

// The units of a limit.
const (
	KiB = 1 << 10
	MiB = 1 << 20
)

// UnfitError is a file that Read has refused without reading it.
type UnfitError struct {
	Path string
	// Why is in words that follow the path.
	Why string
}

func (e *UnfitError) Error() string { return e.Path + " " + e.Why }

// TooLarge returns the error for a file that is over a limit, which is a whole number of KiB.
func TooLarge(path string, limit int64) error {
	size := fmt.Sprintf("%d KiB", limit/KiB)
	if limit%MiB == 0 {
		size = fmt.Sprintf("%d MiB", limit/MiB)
	}
	return &UnfitError{Path: path, Why: "is too large: the limit for this file is " + size}
}

// Read reads a file that another process may be replacing with Write. It returns an *UnfitError for one
// of more than limit bytes, and for a pipe or a device, which could keep it waiting or never end.
func Read(path string, limit int64) (data []byte, err error) {
	err = Retry(func() error {
		data, err = readOnce(path, limit)
		return err
	})
	return data, err
}

func readOnce(path string, limit int64) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.Mode()&os.ModeDevice != 0 && AreSame(path, os.DevNull): // a link to it is a way to say that there is no such file
		return nil, nil
	case !IsFile(info.Mode()):
		return nil, &UnfitError{Path: path, Why: "is not a file"}
	case info.Size() > limit:
		return nil, TooLarge(path, limit)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit { // it has grown meanwhile
		return nil, TooLarge(path, limit)
	}
	return data, err
}
