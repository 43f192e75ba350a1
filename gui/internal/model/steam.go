package model

import (
	"reflect"
	"sync"

	"porthole/internal/desktop/shortcut"
	"porthole/internal/desktop/steam"
	"porthole/internal/home"
)

// A steamWatch works out what Steam's library has of each tab's shortcuts, so that a screen need not read the disk.
type steamWatch struct {
	loop *loop
	home home.Home

	// looking guards the members below, and keeps a slow look from replacing a newer one. It is taken before the loop's lock.
	looking sync.Mutex
	library steam.Library
	// judged has the shortcuts that each tab had when they were last looked for in this library.
	judged map[*Shortcuts]map[Shortcut]shortcut.Plays
}

// look brings some tabs up to date with the library. It waits for the disk, and costs little when nothing has changed.
func (w *steamWatch) look(tabs ...*Shortcuts) {
	if len(tabs) == 0 {
		return
	}
	w.looking.Lock()
	defer w.looking.Unlock()
	library, hasChanged := w.library.Reread()
	if hasChanged {
		w.library = library
		w.judged = map[*Shortcuts]map[Shortcut]shortcut.Plays{}
	}
	if w.judged == nil { // there has never been a Steam here
		return
	}
	for _, tab := range tabs {
		var possible map[Shortcut]shortcut.Plays
		w.loop.locked(func() { possible = tab.possible() })
		if !reflect.DeepEqual(possible, w.judged[tab]) {
			w.judged[tab] = possible
			w.judge(tab, possible)
		}
	}
}

func (w *steamWatch) judge(tab *Shortcuts, possible map[Shortcut]shortcut.Plays) {
	choices := map[Shortcut]steam.Choices{}
	for asked, plays := range possible {
		made, _ := shortcut.ForPlaying(w.home, plays) // an entry is found without its program too
		choices[asked] = w.library.ChoicesFor(made)
	}
	w.loop.change(func() { tab.inSteam = choices })
}
