//go:build !windows

package update

func hide(string) {}
