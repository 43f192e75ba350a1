//go:build !windows

package instance

func passOnTheForeground() {}
