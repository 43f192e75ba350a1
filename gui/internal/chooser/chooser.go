// Package chooser asks the player for a file or a folder, with the system's own dialog where there is one.
package chooser

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"

	"porthole/internal/desktop/pathdialog"
)

// Actions are what a chooser needs.
type Actions struct {
	// AskSystem shows the system's dialog, and blocks until it is answered.
	AskSystem func(context.Context, pathdialog.Request) (path string, err error)
	// Handle returns the system's number for the window.
	Handle func() uintptr
	// Deliver runs a function on Fyne's goroutine, and then redraws.
	Deliver func(func())
	Warn    func(error)
}

// Chooser opens one dialog at a time.
type Chooser struct {
	life    context.Context
	window  fyne.Window
	actions Actions

	isAskingSystem bool
	// drawn is set while Fyne's dialog is open.
	drawn *dialog.FileDialog
}

// New returns a chooser for a window. The system's dialog is closed when life ends.
func New(life context.Context, window fyne.Window, actions Actions) *Chooser {
	return &Chooser{life: life, window: window, actions: actions}
}

// File asks for a file, and calls chosen unless the player cancels.
func (c *Chooser) File(chosen func(path string)) {
	c.ask(pathdialog.Request{Title: "Choose a file"}, chosen)
}

// Folder is File for a folder.
func (c *Chooser) Folder(chosen func(path string)) {
	c.ask(pathdialog.Request{Title: "Choose a folder", Folder: true}, chosen)
}

func (c *Chooser) ask(request pathdialog.Request, chosen func(path string)) {
	if c.isAskingSystem {
		return
	}
	c.isAskingSystem = true
	request.Parent = c.actions.Handle()
	go func() {
		path, err := c.actions.AskSystem(c.life, request)
		if err != nil {
			slog.Info("the system's file dialog gave no answer", "error", err)
		}
		c.actions.Deliver(func() {
			c.isAskingSystem = false
			switch {
			case errors.Is(err, pathdialog.ErrUnavailable):
				c.draw(request, chosen)
			case err != nil:
				c.actions.Warn(err)
			case path != "":
				chosen(path)
			}
		})
	}()
}

// draw opens Fyne's dialog, for a desktop that has none of its own.
func (c *Chooser) draw(request pathdialog.Request, chosen func(path string)) {
	if request.Folder {
		c.drawn = dialog.NewFolderOpen(func(dir fyne.ListableURI, err error) {
			c.actions.Warn(err)
			if dir != nil {
				chosen(filepath.FromSlash(dir.Path()))
			}
		}, c.window)
	} else {
		c.drawn = dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
			c.actions.Warn(err)
			if file != nil {
				_ = file.Close() // only its name is wanted
				chosen(filepath.FromSlash(file.URI().Path()))
			}
		}, c.window)
	}
	c.drawn.SetTitleText(request.Title)
	c.drawn.SetView(dialog.ListView)
	c.drawn.Show()
	c.drawn.Resize(c.window.Canvas().Size().SubtractWidthHeight(80, 80))
	c.drawn.SetOnClosed(func() { c.drawn = nil })
}

// IsOpen reports whether Fyne's dialog covers the window.
func (c *Chooser) IsOpen() bool { return c.drawn != nil }

// TypedKey lets Escape cancel that dialog, which by itself knows no keys.
func (c *Chooser) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		c.drawn.Hide()
	}
}
