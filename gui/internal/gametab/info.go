package gametab

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// accountsKey is the key of the section that comes from no feed.
var accountsKey = model.SectionKey{Feed: -1}

// An infoPane is the left of a game's tab: its art and status, and one section at a time.
type infoPane struct {
	tools parts.Tools

	root            kit.Object
	dot             *kit.Box
	status          kit.Object
	headline        *kit.Text
	announcement    *kit.Text
	announcementBox kit.Object
	pillRow         *fyne.Container
	pills           map[model.SectionKey]*kit.Button
	body            *fyne.Container
	accounts        *accountsPane

	// chosen is the section that the player has clicked. Until then, and if it has gone, the first one shows.
	chosen model.SectionKey
	// shown is what the body was built from, so that it is built again only when that changes.
	shown *sectionVersion
}

type sectionVersion struct {
	key                model.SectionKey
	state              model.SectionState
	fetched            time.Time
	age, problem, note string
}

func newInfoPane(tools parts.Tools, game model.Identity, accounts *accountsPane) *infoPane {
	p := &infoPane{
		tools:        tools,
		dot:          kit.NewBox(kit.Good, 5),
		headline:     kit.Strong.In(kit.OnAccent).Clip(""),
		announcement: kit.Body.Wrap(""),
		pillRow:      kit.Flow(2),
		pills:        map[model.SectionKey]*kit.Button{},
		body:         kit.Grow(),
		accounts:     accounts,
	}
	p.status = kit.Row(8, kit.Sized(10, 10, p.dot), kit.Fill(p.headline))
	p.announcementBox = kit.Card(kit.CautionWash, 10, p.announcement)
	card := kit.Stack(kit.NewBox(kit.Surface, 12), kit.Column(0, kit.Pad(8, 10, p.pillRow), p.body))
	p.root = kit.Column(12, parts.Hero(tools, game, 0.27, p.status), p.announcementBox, kit.Grow(card))
	return p
}

func (p *infoPane) showAccounts() { p.choose(accountsKey) }

func (p *infoPane) choose(key model.SectionKey) {
	p.chosen = key
	p.tools.Redraw()
}

func (p *infoPane) draw(game model.Game) {
	p.drawStatus(game.Live)
	sections := slices.Clone(game.Live.Sections)
	if len(game.Accounts) > 0 {
		accounts := model.Section{Key: accountsKey}
		accounts.Title = "Accounts"
		sections = append(sections, accounts)
	}
	var current model.Section
	if len(sections) > 0 {
		i := slices.IndexFunc(sections, func(section model.Section) bool { return section.Key == p.chosen })
		current = sections[max(i, 0)]
	}
	p.drawPills(sections, current.Key)
	p.drawBody(game, current)
	if current.Key == accountsKey {
		p.accounts.draw(game)
	}
}

func (p *infoPane) drawStatus(live model.Live) {
	lamps := map[model.Status]kit.Colour{model.StatusUnknown: kit.Muted, model.StatusOpen: kit.Lamp, model.StatusClosed: kit.LampOff}
	p.dot.SetFill(lamps[live.Status])
	p.headline.Set(live.Headline)
	kit.ShowIf(live.Headline != "", p.status)
	p.announcement.Set(plain.Shorten(live.Announcement, 240))
	kit.ShowIf(live.Announcement != "", p.announcementBox)
}

func (p *infoPane) drawPills(sections []model.Section, current model.SectionKey) {
	p.pillRow.Objects = nil
	for _, section := range sections {
		pill := p.pills[section.Key]
		if pill == nil {
			pill = kit.Pill.New(section.Title, func() { p.choose(section.Key) })
			p.pills[section.Key] = pill
		}
		pill.Select(section.Key == current)
		p.pillRow.Objects = append(p.pillRow.Objects, pill)
	}
}

func (p *infoPane) drawBody(game model.Game, section model.Section) {
	version := sectionVersion{key: section.Key, state: section.State, fetched: section.Fetched, age: section.Age, note: game.Note}
	if section.Problem != nil {
		version.problem = section.Problem.Text + section.Problem.Details
	}
	if p.shown != nil && *p.shown == version {
		return
	}
	isSameSection := p.shown != nil && p.shown.key == version.key
	p.shown = &version

	if empty := p.emptyState(game, section); empty != nil {
		p.body.Objects = []kit.Object{kit.Fill(kit.Pad(0, 24, empty))}
		return
	}
	content := kit.Inset(2, parts.Margin, parts.Margin, p.content(game, section))
	if isSameSection {
		// A section that is only brought up to date stays scrolled to where it was.
		keptItsPlace := kit.Rescroll(p.body.Objects[0], content)
		if keptItsPlace {
			return
		}
	}
	p.body.Objects = []kit.Object{kit.Scroll(content)}
}

// emptyState returns nil for a section that has something to list.
func (p *infoPane) emptyState(game model.Game, section model.Section) kit.Object {
	switch {
	case section.Key == accountsKey || section.State == model.SectionNote:
		return nil
	case len(game.Live.Sections) == 0:
		return parts.EmptyState(theme.MediaPlayIcon(), "Ready when you are", "Log in on the right to play on "+game.Origin+".")
	case section.State == model.SectionPaused:
		return parts.EmptyState(theme.MediaPauseIcon(), "Paused", "Porthole leaves the network alone while you play.")
	case section.State == model.SectionFailed:
		return parts.EmptyState(theme.WarningIcon(), "Could not load this", plain.Shorten(section.Problem.Text, 160))
	case section.State == model.SectionLoading:
		return parts.EmptyState(theme.DownloadIcon(), "Loading…", "You do not have to wait for it to play.")
	case len(section.Rows)+len(section.Articles) == 0:
		return parts.EmptyState(theme.ConfirmIcon(), section.Empty, plain.Sentence(section.Age))
	}
	return nil
}

func (p *infoPane) content(game model.Game, section model.Section) kit.Object {
	if section.Key == accountsKey {
		p.accounts.root.Refresh()
		return p.accounts.root
	}
	if section.State == model.SectionNote {
		return kit.Column(0, kit.Body.Wrap(game.Note))
	}
	column := kit.Column(12)
	if section.Age != "" {
		age := plain.Sentence(section.Age)
		if section.Problem != nil {
			age += " It could not be refreshed."
		}
		column.Objects = append(column.Objects, kit.Small.In(kit.Caution).Wrap(age))
	}
	column.Objects = append(column.Objects, sectionRows(p.tools, section.Section)...)
	return column
}
