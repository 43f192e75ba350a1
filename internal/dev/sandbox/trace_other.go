//go:build !linux

package sandbox

func askToBeTraced() {}
