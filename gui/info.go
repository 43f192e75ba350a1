package gui

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/games"
	"porthole/games/live"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// The sections that come from no feed.
const (
	notesSection    = "Notes"
	accountsSection = "Accounts"
)

// An infoPane is the left of a game's tab: its art and status, and one section at a time.
type infoPane struct {
	w     *window
	game  *games.Game
	board *live.Board

	root      kit.Object
	dot       *kit.Box
	status    kit.Object
	headline  *kit.Text
	notice    *kit.Text
	noticeBox kit.Object
	pills     *fyne.Container
	body      *fyne.Container
	accounts  *accountsPane

	section string
	// shown is what body holds, so that it is built again only when that changes.
	shown sectionKey
}

type sectionKey struct {
	title, age, problem string
	fetched             int64
}

func newInfoPane(w *window, g *games.Game) *infoPane {
	p := &infoPane{
		w: w, game: g, board: w.launcher.Board(g), pills: kit.Flow(2), body: kit.Grow(), shown: sectionKey{fetched: -1},
		dot: kit.NewBox(kit.Good, 5), headline: kit.Strong.In(kit.OnAccent).Clip(""), notice: kit.Body.Wrap(""),
	}
	titles := []string{notesSection}
	for _, feed := range g.Feeds {
		titles = append(titles, feed.Sections...)
	}
	for _, title := range append(titles, accountsSection) {
		p.pills.Objects = append(p.pills.Objects, kit.Pill.New(title, func() { p.show(title) }))
	}
	p.status = kit.Row(8, kit.Sized(10, 10, p.dot), kit.Fill(p.headline))
	p.noticeBox = kit.Card(kit.CautionWash, 10, p.notice)
	card := kit.Stack(kit.NewBox(kit.Surface, 12), kit.Column(0, kit.Pad(8, 10, p.pills), p.body))
	p.root = kit.Column(12, w.hero(g, 0.27, p.status), p.noticeBox, kit.Grow(card))
	return p
}

func (p *infoPane) show(title string) {
	p.section = title
	p.w.draw()
}

func (p *infoPane) offers(title string) bool {
	switch title {
	case notesSection:
		return p.game.Note != ""
	case accountsSection:
		return len(p.w.accounts.Of(p.game.ID)) > 0
	}
	return title != ""
}

func (p *infoPane) draw() {
	view := p.board.View()
	summary := view.Summary()
	p.headline.Set(view.Headline())
	kit.ShowIf(view.Headline() != "", p.status)
	if p.dot.SetFill(kit.Lamp); summary.Open == nil {
		p.dot.SetFill(kit.Muted)
	} else if !*summary.Open {
		p.dot.SetFill(kit.LampOff)
	}
	p.notice.Set(plain.Shorten(summary.Notice, 240))
	kit.ShowIf(summary.Notice != "", p.noticeBox)

	if !p.offers(p.section) {
		p.section = ""
	}
	for _, object := range p.pills.Objects {
		pill := object.(*kit.Button)
		if kit.ShowIf(p.offers(pill.Text()), pill); pill.Visible() {
			p.section = cmp.Or(p.section, pill.Text())
		}
		pill.Select(pill.Text() == p.section)
	}
	p.drawSection(view)
}

func (p *infoPane) drawSection(view live.View) {
	key, feed := sectionKey{title: p.section}, live.FeedView{}
	if i := slices.IndexFunc(view.Feeds, func(f live.FeedView) bool { return slices.Contains(f.Sections, p.section) }); i >= 0 {
		feed = view.Feeds[i]
		key.age, key.fetched = feed.Age(), feed.At.Unix()
		if feed.Err != nil {
			key.problem = plain.Sentence(feed.Err.Error())
		} else if feed.At.IsZero() && p.w.playing() {
			key.problem = pausedWords
		}
	}
	if key != p.shown {
		// A section that is only brought up to date stays scrolled to where it was.
		content, scrolls := p.content(feed, key)
		if !scrolls {
			p.body.Objects = []kit.Object{kit.Fill(kit.Pad(0, 24, content))}
		} else if padded := kit.Inset(2, margin, margin, content); key.title != p.shown.title || !kit.Rescroll(p.body.Objects[0], padded) {
			p.body.Objects = []kit.Object{kit.Scroll(padded)}
		}
		p.shown = key
	}
	if p.section == accountsSection {
		p.accounts.draw()
	}
}

const pausedWords = "Porthole leaves the network alone while you play."

func (p *infoPane) content(feed live.FeedView, key sectionKey) (_ kit.Object, scrolls bool) {
	section := feed.Section(key.title)
	switch {
	case key.title == "":
		return emptyState(theme.MediaPlayIcon(), "Ready when you are", "Log in on the right to play on "+p.game.Origin+"."), false
	case key.title == notesSection:
		return kit.Column(0, kit.Body.Wrap(p.game.Note)), true
	case key.title == accountsSection:
		p.accounts = newAccountsPane(p.w, p.game)
		return p.accounts.root, true
	case key.problem == pausedWords:
		return emptyState(theme.MediaPauseIcon(), "Paused", pausedWords), false
	case feed.At.IsZero() && key.problem != "":
		return emptyState(theme.WarningIcon(), "Could not load this", plain.Shorten(key.problem, 160)), false
	case feed.At.IsZero():
		return emptyState(theme.DownloadIcon(), "Loading…", "You do not have to wait for it to play."), false
	case len(section.Rows)+len(section.Articles) == 0:
		return emptyState(theme.ConfirmIcon(), section.Empty, plain.Sentence(key.age)), false
	}
	column := kit.Column(12)
	if key.age != "" {
		column.Objects = append(column.Objects, kit.Small.In(kit.Caution).Wrap(plain.Sentence(key.age)+map[bool]string{true: " It could not be refreshed."}[key.problem != ""]))
	}
	column.Objects = append(column.Objects, p.w.sectionRows(section)...)
	return column, true
}
