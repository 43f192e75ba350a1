package infopane

import (
	"slices"

	"fyne.io/fyne/v2"

	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/companion"
	"porthole/internal/config"
)

type toons interface{ AskAgain(port int) }

// A nowSection is the running games' toons, and under them the lists that matter while playing.
// Each part is built again only when it has changed, since some toon changes every few seconds.
type nowSection struct {
	entry    entry
	toons    toons
	sections sectionBuilder

	root       kit.Object
	column     *fyne.Container
	offer      cached[string]
	cards      []cached[cardSource]
	grid       *fyne.Container
	gridLayout *cardGrid
	// brief, when it is ticked, cuts each card down to its head, so that six toons can be seen at once.
	brief    *kit.Button
	briefRow kit.Object
	lists    map[model.SectionKey]*cached[model.Section]
}

func newNowSection(entry entry, toons toons, sections sectionBuilder) *nowSection {
	n := &nowSection{
		entry:      entry,
		toons:      toons,
		sections:   sections,
		column:     kit.Column(8),
		gridLayout: &cardGrid{},
		lists:      map[model.SectionKey]*cached[model.Section]{},
	}
	n.brief = kit.Check.New("Small cards", n.toggleBrief)
	n.grid = &fyne.Container{Layout: n.gridLayout}
	n.briefRow = kit.Row(0, kit.Grow(), n.brief)
	n.root = kit.Inset(2, parts.Margin, parts.Margin, n.column)
	return n
}

func (n *nowSection) toggleBrief() {
	isBrief := !n.brief.Selected()
	n.entry.Change(func(entry *config.Game) { entry.SmallCards = isBrief })
}

// draw returns the same object each time.
func (n *nowSection) draw(game model.Game) kit.Object {
	n.column.Objects = nil
	if game.Entry.Companion == config.Unset {
		n.column.Objects = append(n.column.Objects, n.offer.of(game.Companion.Switch, n.buildOffer))
	}
	n.brief.Select(game.Entry.SmallCards)
	n.drawCards(game.Companion)
	n.column.Objects = append(n.column.Objects, n.briefRow, n.grid)
	for _, section := range game.Live.Sections {
		if !section.InNow {
			continue
		}
		if n.lists[section.Key] == nil {
			n.lists[section.Key] = &cached[model.Section]{}
		}
		n.column.Objects = append(n.column.Objects, n.lists[section.Key].of(section, n.sections.titled))
	}
	return n.root
}

func (n *nowSection) drawCards(running model.Companion) {
	hasNoToon := func(card model.ToonCard) bool { return card.Status != companion.Playing }
	areSeveral := len(slices.DeleteFunc(slices.Clone(running.Cards), hasNoToon)) > 1
	isBrief := areSeveral && n.brief.Selected()
	n.gridLayout.leastWidth = wholeCardWidth
	if isBrief {
		n.gridLayout.leastWidth = briefCardWidth
	}
	n.grid.Objects = nil
	for i, card := range running.Cards {
		if i == len(n.cards) {
			n.cards = append(n.cards, cached[cardSource]{})
		}
		source := cardSource{card: card, gameSwitch: running.Switch, isBrief: isBrief}
		n.grid.Objects = append(n.grid.Objects, n.cards[i].of(source, n.buildCard))
	}
	kit.ShowIf(areSeveral, n.briefRow)
	kit.ShowIf(len(running.Cards) > 0, n.grid)
}

func (n *nowSection) buildOffer(gameSwitch string) kit.Object {
	const (
		whatItDoes = "Porthole can show their laff, gags and tasks, and spot invasions that help. " +
			"It reads them from the game, and downloads their portraits."
		thenPressOK = ", and press OK when the game asks about Porthole."
	)
	answer := func(position config.Switch) func() {
		return func() { n.entry.Change(func(entry *config.Game) { entry.Companion = position }) }
	}
	return kit.Card(kit.AccentWash, 12, kit.Column(6,
		kit.Heading.Wrap("See your toons here"),
		kit.Body.Wrap(whatItDoes),
		kit.Paragraph(kit.Body.Segment("In the game, turn on "), kit.Strong.Segment(gameSwitch), kit.Body.Segment(thenPressOK)),
		kit.Row(8, kit.Primary.New("Show my toons", answer(config.On)), kit.Quiet.New("No thanks", answer(config.Off))),
	))
}

func (n *nowSection) buildCard(source cardSource) kit.Object {
	return buildCard(source, func() { n.toons.AskAgain(source.card.Port) })
}
