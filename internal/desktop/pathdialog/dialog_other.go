//go:build !linux && !windows && !(darwin && cgo)

package pathdialog

import "context"

func showDialog(context.Context, Request) (string, error) {
	return "", ErrUnavailable
}
