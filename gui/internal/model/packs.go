package model

import (
	"context"
	"reflect"
	"slices"
	"strings"

	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/internal/packs"
	"porthole/internal/text/plain"
)

// PackList is a game's content packs.
type PackList struct {
	// AreOffered is false for a game that has no such thing.
	AreOffered bool
	List       []packs.Pack
	// Problem is why they cannot be listed.
	Problem *notice.Notice
	// IsBusy says that a file is being added, and Notices how the last change went.
	IsBusy  bool
	Notices []notice.Notice
}

type packState struct {
	PackList

	// listings counts the looks at the folder, so that a slow one cannot replace a newer one. isListing says that the clock's is under way.
	listings  int
	isListing bool
	// cancelAdding is set while IsBusy.
	cancelAdding context.CancelFunc
}

// Packs is the actions on a game's content packs. What they have to say goes into its PackList.
type Packs struct{ state *state }

// view needs the lock held.
func (p Packs) view(g *games.Game) PackList {
	view := p.state.tab(g.ID).packs.PackList
	view.AreOffered = g.PacksDir != ""
	return view
}

// Add checks files and copies their packs in. It asks before it replaces one. Only one Add of a game runs at a time.
func (p Packs) Add(game string, files ...string) {
	s := p.state
	ctx, cancel := context.WithCancel(s.life)
	var wasBusy bool
	s.change(func() {
		state := &s.tab(game).packs
		wasBusy = state.IsBusy
		state.Notices = nil
		if wasBusy {
			state.Notices = []notice.Notice{{Tone: notice.Caution, Text: "Wait until the last pack has been added, then try again."}}
			return
		}
		state.IsBusy = true
		state.cancelAdding = cancel
	})
	if wasBusy {
		cancel()
		return
	}
	s.start(func() {
		defer cancel()
		notices := p.add(ctx, game, files)
		p.list(game)
		s.change(func() {
			s.tab(game).packs.IsBusy = false
			s.tab(game).packs.Notices = notices
		})
	})
}

func (p Packs) add(ctx context.Context, game string, files []string) []notice.Notice {
	g, folder, err := p.folderOf(game)
	if err != nil {
		return noticesOf(err)
	}
	mayReplace := func(name string) (bool, error) {
		return asker{state: p.state, game: g}.Confirm(ctx, games.Question{
			Title: "Replace " + plain.Shorten(plain.Line(name), 60) + "?",
			Text:  "You have a pack of that name already. Replacing it deletes the one that you have.",
			Yes:   "Replace it",
			No:    "Keep mine",
			Risky: true,
		})
	}
	var notices []notice.Notice
	var added []string
	folder.AddEach(ctx, files, mayReplace, func(names []string, err error) {
		added = append(added, names...)
		notices = append(notices, noticesOf(err)...)
	})
	if len(added) > 0 {
		notices = append(notices, notice.Say("Added "+plain.Shorten(plain.Line(strings.Join(added, ", ")), 160)+"."))
	}
	return notices
}

func noticesOf(err error) []notice.Notice {
	if !notice.IsProblem(err) {
		return nil
	}
	return []notice.Notice{notice.Of(err)}
}

// CancelAdding gives up the Add that is under way.
func (p Packs) CancelAdding(game string) {
	p.state.locked(func() {
		if state := p.state.tab(game).packs; state.IsBusy {
			state.cancelAdding()
		}
	})
}

// SetEnabled switches a pack on or off.
func (p Packs) SetEnabled(game string, pack packs.Pack, enabled bool) {
	p.change(game, func(folder packs.Folder) error { return folder.SetEnabled(pack.Name, enabled) })
}

// Remove deletes a pack.
func (p Packs) Remove(game string, pack packs.Pack) {
	p.change(game, func(folder packs.Folder) error { return folder.RemoveListed(pack) })
}

// OpenFolder shows the folder of packs in the file manager.
func (p Packs) OpenFolder(game string) {
	p.change(game, func(folder packs.Folder) error {
		return Desktop(p).openIfThere(folder.Path(), "there are no packs yet")
	})
}

func (p Packs) change(game string, edit func(packs.Folder) error) {
	s := p.state
	s.startInOrder(func() {
		_, folder, err := p.folderOf(game)
		if err == nil {
			err = edit(folder)
		}
		p.list(game)
		s.change(func() { s.tab(game).packs.Notices = noticesOf(err) })
	})
}

func (p Packs) folderOf(game string) (*games.Game, packs.Folder, error) {
	g, err := p.state.findGame(game)
	if err != nil {
		return nil, packs.Folder{}, err
	}
	folder, err := p.state.launcher.Packs(g)
	return g, folder, err
}

// listCurrent looks at the current tab's packs again, since the player may have copied one in by hand.
func (p Packs) listCurrent() {
	s := p.state
	s.locked(func() {
		game := s.presence.game
		g := s.game(game)
		if g == nil || g.PacksDir == "" || s.tab(game).packs.isListing || !s.presence.seesWindow() {
			return
		}
		s.tab(game).packs.isListing = true
		// Close does not wait for this, since the folder may be on a disk that has stopped answering.
		go func() {
			p.list(game)
			s.locked(func() { s.tab(game).packs.isListing = false })
		}()
	})
}

// list waits for the disk, and announces a change only if there is one.
func (p Packs) list(game string) {
	s := p.state
	var thisListing int
	s.locked(func() {
		s.tab(game).packs.listings++
		thisListing = s.tab(game).packs.listings
	})
	var list []packs.Pack
	var problem *notice.Notice
	_, folder, err := p.folderOf(game)
	if err == nil {
		list, err = folder.List()
	}
	if err != nil {
		problem = new(notice.Of(err))
	}
	s.locked(func() {
		state := &s.tab(game).packs
		isSame := slices.Equal(list, state.List) && reflect.DeepEqual(problem, state.Problem)
		if state.listings == thisListing && !isSame {
			state.List = list
			state.Problem = problem
			nudge(s.changes)
		}
	})
}
