//go:build !windows

package config

// inSystemCodePage finds none, since only Windows has one.
func inSystemCodePage([]byte) (text string, known bool) { return "", false }
