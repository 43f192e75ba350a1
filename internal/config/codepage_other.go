//go:build !windows

package config

// inSystemCodePage decodes nothing here, since only Windows has a system code page.
func inSystemCodePage([]byte) (text string, known bool) { return "", false }
