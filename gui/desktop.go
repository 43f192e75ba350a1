package gui

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"porthole/assets"
	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/atomicfile"
	"porthole/internal/plain"
	"porthole/internal/shortcut"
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

// makeShortcut puts an icon on the desktop that plays an account or a group.
func (w *window) makeShortcut(g *games.Game, label string, choice ...string) {
	h := w.launcher.Home
	s := shortcut.Shortcut{Name: label + " - " + g.Name, Icon: filepath.Join(h.State, "icon.png")}
	s.Args = slices.Concat([]string{"--game", g.ID}, choice, []string{"--play"})
	if h.Root != "" {
		s.Args = append(s.Args, "--home", h.Root)
	}
	var path string
	w.background(func(context.Context) (err error) {
		if s.Program, err = os.Executable(); err == nil {
			_ = atomicfile.Write(s.Icon, assets.Icon, 0o644) // the shortcut works without it
			path, err = w.createShortcut(s)
		}
		return err
	}, func(err error) {
		if err != nil {
			w.tell("The shortcut was not made", plain.Sentence(err.Error()))
		} else {
			w.tell("The shortcut is on your desktop", "Open “"+filepath.Base(path)+"” to play with one click. It holds no password.")
		}
	})
}
