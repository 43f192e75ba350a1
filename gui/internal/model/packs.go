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

// Packs is one game's content packs. What its actions have to say goes into the PackList.
type Packs struct {
	loop     *loop
	launcher *games.Launcher
	desktop  *Desktop
	prompter prompter
	entry    *Entry
	notices  *Notices

	found   []packs.Pack
	problem *notice.Notice
	// listings counts the looks at the folder, so that a slow one cannot replace a newer one. isListing says that the clock's is under way.
	listings  int
	isListing bool
	// cancelAdding is set while files are being added.
	cancelAdding context.CancelFunc
}

// Add checks files and copies their packs in. It asks before it replaces one. Only one Add runs at a time.
func (p *Packs) Add(files ...string) {
	p.loop.change(func() {
		if p.cancelAdding != nil {
			p.notices.setOfPacks(notice.Notice{Tone: notice.Caution, Text: "Wait until the last pack has been added, then try again."})
			return
		}
		p.notices.setOfPacks()
		ctx, cancel := context.WithCancel(p.loop.life)
		p.cancelAdding = cancel
		p.loop.start(func() {
			defer cancel()
			notices := p.add(ctx, files)
			p.list()
			p.loop.change(func() {
				p.cancelAdding = nil
				p.notices.setOfPacks(notices...)
			})
		})
	})
}

func (p *Packs) add(ctx context.Context, files []string) []notice.Notice {
	g, folder, err := p.findFolder()
	if err != nil {
		return noticesOf(err)
	}
	mayReplace := func(name string) (bool, error) {
		return p.prompter.about(g, "").Confirm(ctx, games.Question{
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
func (p *Packs) CancelAdding() {
	p.loop.locked(func() {
		if p.cancelAdding != nil {
			p.cancelAdding()
		}
	})
}

// SetEnabled switches a pack on or off.
func (p *Packs) SetEnabled(pack packs.Pack, enabled bool) {
	p.change(func(folder packs.Folder) error { return folder.SetEnabled(pack.Name, enabled) })
}

// Remove deletes a pack.
func (p *Packs) Remove(pack packs.Pack) {
	p.change(func(folder packs.Folder) error { return folder.RemoveListed(pack) })
}

// OpenFolder shows the folder of packs in the file manager.
func (p *Packs) OpenFolder() {
	p.change(func(folder packs.Folder) error {
		return p.desktop.openIfThere(folder.Path(), "there are no packs yet")
	})
}

func (p *Packs) change(edit func(packs.Folder) error) {
	p.loop.startInOrder(func() {
		_, folder, err := p.findFolder()
		if err == nil {
			err = edit(folder)
		}
		p.list()
		p.loop.change(func() { p.notices.setOfPacks(noticesOf(err)...) })
	})
}

func (p *Packs) findFolder() (*games.Game, packs.Folder, error) {
	g, err := p.entry.findGame()
	if err != nil {
		return nil, packs.Folder{}, err
	}
	folder, err := p.launcher.Packs(g)
	return g, folder, err
}

// list waits for the disk, and announces a change only if there is one.
func (p *Packs) list() {
	var thisListing int
	p.loop.locked(func() {
		p.listings++
		thisListing = p.listings
	})
	var found []packs.Pack
	var problem *notice.Notice
	_, folder, err := p.findFolder()
	if err == nil {
		found, err = folder.List()
	}
	if err != nil {
		problem = new(notice.Of(err))
	}
	p.loop.locked(func() {
		isSame := slices.Equal(found, p.found) && reflect.DeepEqual(problem, p.problem)
		if p.listings == thisListing && !isSame {
			p.found = found
			p.problem = problem
			p.loop.announce()
		}
	})
}

// The methods below need the lock held.

func (p *Packs) areOffered() bool { return p.entry.game != nil && p.entry.game.PacksDir != "" }

// startListing is list on another goroutine. Close does not wait for that, since the folder may be on a disk that has stopped answering.
func (p *Packs) startListing() {
	if !p.areOffered() || p.isListing {
		return
	}
	p.isListing = true
	go func() {
		p.list()
		p.loop.locked(func() { p.isListing = false })
	}()
}

func (p *Packs) view() PackList {
	isBusy := p.cancelAdding != nil
	return PackList{AreOffered: p.areOffered(), List: p.found, Problem: p.problem, IsBusy: isBusy, Notices: p.notices.ofPacks}
}
