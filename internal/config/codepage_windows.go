package config

import (
	"unicode/utf16"

	"golang.org/x/sys/windows"
)

// systemCodePage is the one that Notepad calls ANSI. Tests replace it.
var systemCodePage = windows.GetACP

// inSystemCodePage decodes text as this computer's older programs save it.
func inSystemCodePage(raw []byte) (text string, known bool) {
	const utf8Page = 65001
	wide := make([]uint16, len(raw))
	n, err := windows.MultiByteToWideChar(systemCodePage(), 0, &raw[0], int32(len(raw)), &wide[0], int32(len(wide)))
	return string(utf16.Decode(wide[:n])), err == nil && systemCodePage() != utf8Page
}
