// Package infopane is the left of a game's tab: its art and status, and one section at a time.
package infopane

import (
	"reflect"
	"slices"

	"fyne.io/fyne/v2"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/text/plain"
)

// artHeightInPlay is just enough for the game's name and status. The toons need the rest.
const artHeightInPlay = 84

// entry is the game's part of config.toml.
type entry interface{ Change(func(*config.Game)) }

// Pane is the art, the status, the sections' pills and the chosen section.
type Pane struct {
	Root kit.Object

	tools     parts.Tools
	entry     entry
	gamePacks gamePacks
	// game is as it was last drawn.
	game model.Game

	art             *lowerable
	dot             *kit.Box
	status          kit.Object
	headline        *kit.Text
	announcement    *kit.Text
	announcementBox kit.Object
	pillRow         *fyne.Container
	pills           map[model.SectionKey]*kit.Button
	more            *kit.Button
	body            *fyne.Container
	sections        sectionBuilder
	now             *nowSection
	// packs is nil until it is first shown.
	packs   *packsSection
	content cached[sectionSource]

	// choice is the section that the player has clicked. Until then, and if it has gone, the first one shows.
	// choiceInPlay takes its place while there is a Now section, so that this comes up when a game starts.
	choice, choiceInPlay model.SectionKey
	// shownKey and shown are what the body holds.
	shownKey model.SectionKey
	shown    kit.Object
}

// cached is an object that is built again only when what it shows has changed.
type cached[Source any] struct {
	source Source
	object kit.Object
}

func (c *cached[Source]) of(source Source, build func(Source) kit.Object) kit.Object {
	if c.object == nil || !reflect.DeepEqual(c.source, source) {
		c.source = source
		c.object = build(source)
	}
	return c.object
}

// New returns a game's pane. underArt is the caller's own, and goes between the art and the sections.
func New(tools parts.Tools, tab *model.Tab, game model.Game, underArt kit.Object) *Pane {
	p := &Pane{
		tools:        tools,
		entry:        tab.Entry,
		gamePacks:    tab.Packs,
		art:          &lowerable{},
		dot:          kit.NewBox(kit.Good, 5),
		headline:     kit.Strong.In(kit.OnAccent).Clip(""),
		announcement: kit.Body.Wrap(""),
		pillRow:      kit.Strip(),
		pills:        map[model.SectionKey]*kit.Button{},
		body:         kit.Grow(),
	}
	p.sections = sectionBuilder{tools: tools, retry: tab.Feeds.Retry, alertsLink: kit.Link.New("Choose alerts", p.chooseAlerts)}
	p.now = newNowSection(tab.Entry, tab.Toons, p.sections)
	p.more = parts.NewMore(kit.Pill, p.pillRow)
	p.status = kit.Row(8, kit.Sized(10, 10, p.dot), kit.Fill(p.headline))
	p.announcementBox = kit.Card(kit.CautionWash, 10, p.announcement)
	card := kit.Stack(kit.NewBox(kit.Surface, 12), kit.Column(0, kit.Pad(8, 10, p.pillRow), p.body))
	art := &fyne.Container{Layout: p.art, Objects: []kit.Object{parts.Hero(tools, game.Identity, 0.27, p.status)}}
	p.Root = kit.Column(12, art, underArt, p.announcementBox, kit.Grow(card))
	return p
}

func (p *Pane) hasNow() bool {
	sections := p.game.Live.Sections
	return len(sections) > 0 && sections[0].State == model.SectionNow
}

// chosen returns the one of the two choices that counts now.
func (p *Pane) chosen() *model.SectionKey {
	if p.hasNow() {
		return &p.choiceInPlay
	}
	return &p.choice
}

// Choose shows a section from its top, also if it is showing already.
func (p *Pane) Choose(key model.SectionKey) {
	p.shown = nil
	*p.chosen() = key
	p.tools.Redraw()
}

func (p *Pane) chooseAlerts() {
	choices := parts.NewAlertChoices(p.game)
	note := "Each comes once, as a notification, while Porthole is open."
	if p.game.Companion.Switch != "" && p.game.Entry.Companion != config.On {
		note += " To know your tasks, Porthole must read your toons: turn that on in Game settings."
	}
	p.tools.ShowDialog(&dialog.Dialog{
		Title: "Tell me about",
		About: p.game.Name,
		Body:  []kit.Object{choices.Root, kit.Small.Wrap(note)},
		Yes:   "Save",
		No:    "Cancel",
		OnYes: func() { p.entry.Change(choices.Change()) },
	})
}

// Draw shows a game.
func (p *Pane) Draw(game model.Game) {
	p.game = game
	if p.hasNow() {
		p.art.most = artHeightInPlay
	} else {
		p.art.most = 0
		p.choiceInPlay = model.SectionKey{}
	}
	p.drawStatus(game.Live)
	sections := game.Live.Sections
	var current model.Section
	if len(sections) > 0 {
		i := slices.IndexFunc(sections, func(section model.Section) bool { return section.Key == *p.chosen() })
		current = sections[max(i, 0)]
	}
	p.drawPills(sections, current.Key)
	switch current.State {
	case model.SectionNow:
		p.show(current.Key, p.now.draw(game))
	case model.SectionPacks:
		if p.packs == nil {
			p.packs = newPacksSection(p.tools, p.gamePacks)
		}
		p.show(current.Key, p.packs.draw(game))
	default:
		p.show(current.Key, p.content.of(sectionSource{section: current, note: game.Note}, p.sections.whole))
	}
}

func (p *Pane) drawStatus(live model.Live) {
	lamps := map[model.Status]kit.Colour{model.StatusUnknown: kit.Muted, model.StatusOpen: kit.Lamp, model.StatusClosed: kit.LampOff}
	p.dot.SetFill(lamps[live.Status])
	p.headline.Set(live.Headline)
	kit.ShowIf(live.Headline != "", p.status)
	p.announcement.Set(plain.Shorten(live.Announcement, 240))
	kit.ShowIf(live.Announcement != "", p.announcementBox)
}

func (p *Pane) drawPills(sections []model.Section, current model.SectionKey) {
	p.pillRow.Objects = nil
	for _, section := range sections {
		pill := p.pills[section.Key]
		if pill == nil {
			pill = kit.Pill.New(section.Title, func() { p.Choose(section.Key) })
			p.pills[section.Key] = pill
		}
		pill.Select(section.Key == current)
		p.pillRow.Objects = append(p.pillRow.Objects, pill)
	}
	p.pillRow.Objects = append(p.pillRow.Objects, p.more)
}

// show puts content in the body. A section that is only brought up to date stays scrolled to where it was.
func (p *Pane) show(key model.SectionKey, content kit.Object) {
	switch {
	case p.shown == content:
	case p.shown != nil && p.shownKey == key:
		kit.Rescroll(p.body.Objects[0], content)
	default:
		p.body.Objects = []kit.Object{kit.Scroll(content)}
		content.Refresh() // the theme may have changed while it was out of sight
	}
	p.shownKey = key
	p.shown = content
}

// lowerable lays out one object, which is only as tall as most while that is not zero.
type lowerable struct{ most float32 }

func (l *lowerable) MinSize(objects []kit.Object) fyne.Size {
	size := objects[0].MinSize()
	if l.most > 0 {
		size.Height = l.most
	}
	return size
}

func (*lowerable) Layout(objects []kit.Object, size fyne.Size) { objects[0].Resize(size) }

// cardGrid lays cards out in as many columns as there is room for. The cards of one line are equally tall.
type cardGrid struct {
	leastWidth float32
	// height is what they needed at the last width.
	height float32
}

func (g *cardGrid) MinSize([]kit.Object) fyne.Size { return fyne.NewSize(0, g.height) }

func (g *cardGrid) Layout(cards []kit.Object, size fyne.Size) {
	const gap = 8
	g.height = 0
	if size.Width <= 0 || len(cards) == 0 {
		return
	}
	columns := min(max(int((size.Width+gap)/(g.leastWidth+gap)), 1), len(cards))
	width := float32(int((size.Width+gap)/float32(columns) - gap))
	var y float32
	for line := range slices.Chunk(cards, columns) {
		var height float32
		for _, card := range line {
			card.Resize(fyne.NewSize(width, card.Size().Height)) // text wraps, so the width comes before the height
			height = max(height, card.MinSize().Height)
		}
		for i, card := range line {
			card.Move(fyne.NewPos(float32(i)*(width+gap), float32(int(y))))
			card.Resize(fyne.NewSize(width, height))
		}
		g.height = y + height
		y += height + gap
	}
}
