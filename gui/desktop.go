package gui

import (
	"context"
	"fmt"
	"os"

	"porthole/gui/kit"
	"porthole/internal/plain"
)

// link returns a button that opens a page in the browser.
func (w *window) link(text, address string) *kit.Button {
	return kit.Link.New(text, func() { w.browse(address) })
}

// browse opens only https links, because the system would as readily run a program.
func (w *window) browse(address string) {
	if link := plain.Link(address); link != "" {
		w.hand(link)
	}
}

// openFolder shows a folder in the file manager, making it if need be. That also proves it no program.
func (w *window) openFolder(dir string) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		w.tell("That folder cannot be opened", plain.Sentence(err.Error()))
		return
	}
	w.hand(dir)
}

func (w *window) hand(target string) {
	w.background(func(context.Context) error { return w.open(target) }, func(err error) {
		if err != nil {
			w.app.Clipboard().SetContent(target)
			w.banner.warn(fmt.Errorf("nothing on this computer would open %s, so it has been copied for you to paste", target))
		}
	})
}
