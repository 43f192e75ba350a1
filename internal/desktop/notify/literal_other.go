//go:build !linux

package notify

// Literal returns what to send as a notification's body so that it shows these words. macOS reads no
// markup there, and where Fyne goes through AppleScript it escapes the quotes itself.
func Literal(words string) string { return words }
