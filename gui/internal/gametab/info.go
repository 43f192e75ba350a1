package gametab

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// An infoPane is the left of a game's tab: its art and status, and one section at a time.
type infoPane struct {
	tools parts.Tools
	retry func()

	root            kit.Object
	dot             *kit.Box
	status          kit.Object
	headline        *kit.Text
	announcement    *kit.Text
	announcementBox kit.Object
	pillRow         *fyne.Container
	pills           map[model.SectionKey]*kit.Button
	body            *fyne.Container
	more            *kit.Button
	notInstalled    kit.Object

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

func newInfoPane(tools parts.Tools, actions Actions, game model.Game) *infoPane {
	p := &infoPane{
		tools:        tools,
		retry:        func() { actions.RetryFeeds(game.ID) },
		dot:          kit.NewBox(kit.Good, 5),
		headline:     kit.Strong.In(kit.OnAccent).Clip(""),
		announcement: kit.Body.Wrap(""),
		notInstalled: newNotInstalledCard(tools, actions, game),
		pillRow:      kit.Strip(),
		pills:        map[model.SectionKey]*kit.Button{},
		body:         kit.Grow(),
	}
	p.more = parts.NewMore(kit.Pill, p.pillRow)
	p.status = kit.Row(8, kit.Sized(10, 10, p.dot), kit.Fill(p.headline))
	p.announcementBox = kit.Card(kit.CautionWash, 10, p.announcement)
	card := kit.Stack(kit.NewBox(kit.Surface, 12), kit.Column(0, kit.Pad(8, 10, p.pillRow), p.body))
	p.root = kit.Column(12, parts.Hero(tools, game.Identity, 0.27, p.status), p.notInstalled, p.announcementBox, kit.Grow(card))
	return p
}

func (p *infoPane) choose(key model.SectionKey) {
	p.chosen = key
	p.tools.Redraw()
}

func (p *infoPane) draw(game model.Game) {
	p.drawStatus(game.Live)
	kit.ShowIf(game.NeedsItsOwnLauncher(), p.notInstalled)
	sections := game.Live.Sections
	var current model.Section
	if len(sections) > 0 {
		i := slices.IndexFunc(sections, func(section model.Section) bool { return section.Key == p.chosen })
		current = sections[max(i, 0)]
	}
	p.drawPills(sections, current.Key)
	p.drawBody(game, current)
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
	p.pillRow.Objects = append(p.pillRow.Objects, p.more)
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
		p.body.Objects = []kit.Object{kit.Scroll(kit.Fill(kit.Inset(0, 24, 8, empty)))}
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
	case section.State == model.SectionNote:
		return nil
	case len(game.Live.Sections) == 0:
		return parts.EmptyState(theme.MediaPlayIcon(), "Ready when you are", "This server has no news to show.")
	case section.State == model.SectionPaused:
		return parts.EmptyState(theme.MediaPauseIcon(), "Paused", "Porthole leaves the network alone while you play.")
	case section.State == model.SectionFailed:
		cures := parts.Cures{notice.TryAgain: func(notice.Notice) { p.retry() }}
		buttons := parts.NoticeButtons(p.tools, cures, *section.Problem)
		return parts.EmptyState(theme.WarningIcon(), "Could not load this", section.Problem.Text, buttons...)
	case section.State == model.SectionLoading:
		return parts.EmptyState(theme.DownloadIcon(), "Loading…", "You do not have to wait for it to play.")
	case len(section.Rows)+len(section.Articles) == 0:
		return parts.EmptyState(theme.ConfirmIcon(), section.Empty, plain.Sentence(section.Age))
	}
	return nil
}

func (p *infoPane) content(game model.Game, section model.Section) kit.Object {
	if section.State == model.SectionNote {
		return kit.Column(0, kit.Body.Wrap(game.Note))
	}
	column := kit.Column(12)
	if section.Age != "" {
		column.Objects = append(column.Objects, p.ageLine(section))
	}
	column.Objects = append(column.Objects, sectionRows(p.tools, section.Section)...)
	return column
}

// ageLine says how old a section is, and offers another try if that is because it could not be refreshed.
func (p *infoPane) ageLine(section model.Section) kit.Object {
	font, age := kit.Small.In(kit.Caution), plain.Sentence(section.Age)
	if section.Problem == nil {
		return font.Wrap(age)
	}
	return kit.Row(8, kit.Fill(font.Wrap(age+" It could not be refreshed.")), kit.Link.New("Try again", p.retry))
}
