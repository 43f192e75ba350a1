// Package broken is the page that stands in for what a mistake in config.toml has taken away.
package broken

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

// Config reads config.toml again.
type Config interface{ Reload(done func()) }

// Desktop shows where that file is.
type Desktop interface{ OpenSettingsFolder() }

// Page says what is wrong, and offers the ways to mend it.
type Page struct {
	tools      parts.Tools
	config     Config
	desktop    Desktop
	editServer func()
	// game is the id of the game that cannot be used, or "" when the whole file cannot be read.
	game string

	root *fyne.Container
	// first is the first button, which is Try again.
	first *kit.Button
	shown notice.Notice
}

// New returns the page of a game's entry, or for "" of the whole file.
func New(tools parts.Tools, config Config, desktop Desktop, game string, editServer func()) *Page {
	return &Page{tools: tools, config: config, desktop: desktop, editServer: editServer, game: game, root: kit.Stack()}
}

// Root returns the page's content.
func (p *Page) Root() kit.Object { return p.root }

// Draw shows the problem as it is now.
func (p *Page) Draw(snapshot model.Snapshot) {
	cures := parts.Cures{
		notice.TryAgain:           func(notice.Notice) { p.Submit() },
		notice.OpenSettingsFolder: func(notice.Notice) { p.desktop.OpenSettingsFolder() },
	}
	game, isOfAGame := snapshot.Game(p.game)
	if !isOfAGame {
		p.show("Porthole cannot read its settings", *snapshot.ConfigProblem, cures)
		return
	}
	if !game.BuiltIn {
		cures[notice.EditServer] = func(notice.Notice) { p.editServer() }
	}
	p.show(game.Name+" cannot be used yet", game.Problem, cures)
}

func (p *Page) show(title string, problem notice.Notice, cures parts.Cures) {
	if problem.Equal(p.shown) {
		return
	}
	p.shown = problem
	buttons := parts.NoticeButtons(p.tools, cures, problem)
	p.first = buttons[0].(*kit.Button)
	p.root.Objects = []kit.Object{parts.Centred(600, parts.EmptyState(theme.WarningIcon(), title, problem.Text, buttons...))}
}

// Focus puts the keyboard on Try again.
func (p *Page) Focus() { p.tools.Focus(p.first) }

// Submit is Try again.
func (p *Page) Submit() { p.config.Reload(func() {}) }

// Escape does nothing here.
func (*Page) Escape() {}
