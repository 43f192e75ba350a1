//go:build cgo

package pathdialog

import (
	"context"
	"errors"

	"github.com/sqweek/dialog"
)

// showDialog shows the open panel. The library moves it to the main thread, where it is modal
// for the whole program and so needs no parent.
func showDialog(_ context.Context, request Request) (string, error) {
	show := dialog.File().Title(request.Title).Load
	if request.Folder {
		show = dialog.Directory().Title(request.Title).Browse
	}
	path, err := show()
	if errors.Is(err, dialog.ErrCancelled) {
		return "", nil
	}
	return path, err
}
