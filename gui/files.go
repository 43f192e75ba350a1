package gui

import (
	"context"
	"slices"

	"porthole/games"
	"porthole/games/update"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/drive"
	"porthole/internal/plain"
)

// A filesRow says whether a game is installed, and offers Install or Repair without a login.
type filesRow struct {
	w       *window
	game    *games.Game
	notices *noticeArea
	root    kit.Object
	status  *kit.Text
	action  *kit.Button
}

func newFilesRow(w *window, g *games.Game, notices *noticeArea) *filesRow {
	r := &filesRow{w: w, game: g, notices: notices, status: kit.Small.Clip(""), action: kit.Link.New("", nil)}
	r.root = kit.Row(4, kit.Fill(r.status), r.action)
	if g.Files != nil {
		r.refresh(false)
	} else {
		r.root = kit.Column(0, kit.Small.Wrap(g.FilesNote))
	}
	return r
}

// refresh looks at the game's folder, which may be on a slow disk. current says that an update has just finished.
func (r *filesRow) refresh(current bool) {
	g, installed := *r.game, false
	r.w.background(func(context.Context) error {
		installed = g.Installed()
		return r.w.checkDrive(g.Dir)
	}, func(missingDrive error) {
		status, action := "Not installed yet", "Install now"
		switch {
		case missingDrive != nil:
			r.status.Set("The game's drive is missing.")
			r.action.SetText("Look again")
			r.action.OnTap = func() { r.refresh(false) }
			return
		case current:
			status, action = "Up to date", "Repair"
		case installed:
			status, action = "Installed. Play checks for updates.", "Repair"
		}
		r.status.Set(status)
		r.action.SetText(action)
		r.action.OnTap = func() { r.start(games.Options{Repair: installed}) }
	})
}

// checkDrive returns an error if a game's folder is on a drive that is not there. It may wait on a disk.
func (w *window) checkDrive(dir string) error {
	return drive.Register{State: w.launcher.Home.State}.Check(dir)
}

func (r *filesRow) start(options games.Options) {
	if r.w.pending(r.game.ID, "") == nil {
		r.notices.clear()
		r.w.tabs.current.page.focus()
		r.offerOfficial(options, func(options games.Options) { r.w.update(r.game, options) })
	}
}

// offerOfficial asks about an official install, if there is one, and then proceeds.
func (r *filesRow) offerOfficial(options games.Options, proceed func(games.Options)) {
	official := r.game.FindOfficial()
	if official == nil || options.NoUpdate || r.w.pending(r.game.ID, "") != nil {
		proceed(options)
		return
	}
	q := official.Question(r.game)
	d := &dialog{title: q.Title, yes: q.Yes, no: q.No, done: func(yes bool) {
		if !yes {
			return
		}
		if err := r.w.launcher.Accept(official, r.game, &options); err != nil {
			r.notices.fail("", err)
			return
		}
		if official.Writable {
			r.w.noteFolder(r.game.ID, official.Dir)
		}
		proceed(options)
	}}
	d.body = []kit.Object{kit.Body.Wrap(q.Text), kit.Row(0, kit.Link.New("Download a separate copy instead", func() {
		d.close(false)
		proceed(options)
	}))}
	r.w.present(d)
}

// noteFolder takes in a dir that has just been saved. A reload would rebuild the tab, and lose what is typed on it.
func (w *window) noteFolder(id, dir string) {
	cfg := w.catalog.Config
	entry := cfg.Game(id)
	entry.Dir = dir
	cfg.Games = append(slices.DeleteFunc(cfg.Games, func(other config.Game) bool { return other.ID == id }), entry)
	if g, _ := w.catalog.Find(id); g != nil {
		g.Dir, g.DirChosen = dir, true
	}
}

func describeUpdate(result update.Result) string {
	if result.Changed == 0 {
		return "All " + plain.Count(result.Files, "file") + " are fine."
	}
	return "Installed " + plain.Count(result.Changed, "file") + ". The game is ready."
}
