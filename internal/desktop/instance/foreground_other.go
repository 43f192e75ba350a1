//go:build !windows

package instance

func allowFirstWindowToFront() {}
