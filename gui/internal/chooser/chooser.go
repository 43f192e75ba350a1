// Package chooser asks the player for a file or a folder.
package chooser

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
)

// Chooser opens one dialog at a time.
type Chooser struct {
	window fyne.Window
	warn   func(error)
	// drawn is set while Fyne's dialog is open.
	drawn *dialog.FileDialog
}

// New returns a chooser for a window.
func New(window fyne.Window, warn func(error)) *Chooser {
	return &Chooser{window: window, warn: warn}
}

// File asks for a file, and calls chosen unless the player cancels.
func (c *Chooser) File(chosen func(path string)) {
	c.draw("Choose a file", dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		c.warn(err)
		if file != nil {
			_ = file.Close() // only its name is wanted
			chosen(filepath.FromSlash(file.URI().Path()))
		}
	}, c.window))
}

// Folder is File for a folder.
func (c *Chooser) Folder(chosen func(path string)) {
	c.draw("Choose a folder", dialog.NewFolderOpen(func(dir fyne.ListableURI, err error) {
		c.warn(err)
		if dir != nil {
			chosen(filepath.FromSlash(dir.Path()))
		}
	}, c.window))
}

func (c *Chooser) draw(title string, drawn *dialog.FileDialog) {
	drawn.SetTitleText(title)
	drawn.SetView(dialog.ListView)
	drawn.Show()
	drawn.Resize(c.window.Canvas().Size().SubtractWidthHeight(80, 80))
	drawn.SetOnClosed(func() { c.drawn = nil })
	c.drawn = drawn
}

// IsOpen reports whether Fyne's dialog covers the window.
func (c *Chooser) IsOpen() bool { return c.drawn != nil }

// TypedKey lets Escape cancel that dialog, which by itself knows no keys.
func (c *Chooser) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		c.drawn.Hide()
	}
}
