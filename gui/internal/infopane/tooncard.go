package infopane

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/games/live"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/companion"
	"porthole/internal/text/plain"
)

const (
	// These are the least widths at which cards stand side by side.
	wholeCardWidth = 420
	briefCardWidth = 260

	portraitSize = 44
	laffWidth    = 86
	taskBarWidth = 56
)

// cardSource is all that a card is built from.
type cardSource struct {
	card       model.ToonCard
	gameSwitch string
	isBrief    bool
}

// buildCard returns the card of one running game: its toon, or why there is none to show.
func buildCard(source cardSource, askAgain func()) kit.Object {
	card := source.card
	again := kit.Link.New("Ask again", askAgain)
	switch card.Status {
	case companion.Playing:
		if source.isBrief {
			return briefCard(card)
		}
		return wholeCard(card)
	case companion.Waiting:
		return messageCard(card, theme.QuestionIcon(), "Press OK in the game", "The game is asking whether Porthole may see your toon.")
	case companion.Silent:
		return messageCard(card, theme.HistoryIcon(), "The game is not answering", "It may be busy. Porthole keeps waiting for it.")
	case companion.Refused:
		return messageCard(card, theme.VisibilityOffIcon(), "You said No in the game", "Porthole will not ask again by itself.", again)
	case companion.Unanswered:
		return messageCard(card, theme.VisibilityOffIcon(), "The game did not answer", "Porthole will not ask it again by itself.", again)
	case companion.NoToon:
		return messageCard(card, theme.AccountIcon(), "No toon yet", "Pick a toon in the game, and it will show here.")
	case companion.Unreadable:
		return messageCard(card, theme.WarningIcon(), "This toon cannot be read", "Porthole keeps trying. You can play as usual.")
	default:
		advice := "Pick a toon in the game. If it does not show here, turn on " + source.gameSwitch
		return messageCard(card, theme.HistoryIcon(), "Looking for your toon", advice)
	}
}

func messageCard(card model.ToonCard, icon fyne.Resource, title, text string, buttons ...kit.Object) kit.Object {
	badge := kit.Stack(kit.NewBox(kit.Line, portraitSize/2), kit.Pad(10, 10, kit.Icon(icon, kit.Muted, portraitSize-20)))
	words := kit.Column(2, withAside(kit.Strong, title, plain.Shorten(card.Label, 24)), kit.Small.Wrap(text))
	if len(buttons) > 0 {
		words.Objects = append(words.Objects, kit.Row(0, buttons...))
	}
	return kit.Card(kit.Page, 10, kit.Column(0, kit.Row(10, badge, kit.Fill(words))))
}

// withAside puts a few more words quietly after a text.
func withAside(font kit.Font, text, aside string) kit.Object {
	return kit.Paragraph(font.Segment(text), kit.Body.In(kit.Muted).Segment("   "+aside))
}

// accountOf names a toon's account by its nickname, unless that is the toon's own name and so says nothing new.
func accountOf(card model.ToonCard) string {
	if card.Label == card.Toon.Name {
		return plain.Line(card.User)
	}
	return card.Label
}

func wholeCard(card model.ToonCard) kit.Object {
	toon := card.Toon
	place := kit.Small.Wrap("")
	place.Set(describePlace(toon))
	name := withAside(kit.Strong, toon.Name, plain.Shorten(accountOf(card), 24))
	head := kit.Row(10, portraitOf(card), kit.Fill(kit.Column(0, name, place)), laffMeter(toon.Laff))
	column := kit.Column(6, head, belongings(toon))
	for i, task := range toon.Tasks {
		column.Objects = append(column.Objects, taskLine(task, card.Helping[i]))
	}
	return kit.Card(kit.Page, 10, column)
}

// briefCard has what a player of several toons glances at: the laff, the place, and any invasion that helps.
func briefCard(card model.ToonCard) kit.Object {
	toon := card.Toon
	lines := kit.Column(0,
		kit.Row(6, kit.Fill(kit.Strong.Clip(toon.Name)), kit.Body.Label(describeLaff(toon.Laff))),
		kit.Small.Clip(plain.Join(" · ", accountOf(card), cmp.Or(toon.Zone, toon.Neighbourhood), toon.District)),
	)
	if helping := slices.Compact(slices.Sorted(slices.Values(slices.Concat(card.Helping...)))); len(helping) > 0 {
		lines.Objects = append(lines.Objects, markLine("Invasion in "+strings.Join(helping, ", ")))
	}
	return kit.Card(kit.Page, 8, kit.Row(10, portraitOf(card), kit.Fill(lines)))
}

func portraitOf(card model.ToonCard) kit.Object {
	return parts.NewAvatar(portraitSize, parts.AvatarOf(card.Toon.Name, card.Toon.Colour, card.Portrait))
}

func describePlace(toon companion.Toon) string {
	place := toon.Zone
	if toon.Neighbourhood != toon.Zone { // in a playground the two can be the same
		place = plain.Join(", ", toon.Zone, toon.Neighbourhood)
	}
	return plain.Join(" · ", place, toon.District)
}

func describeLaff(laff *companion.Gauge) string {
	if laff == nil {
		return ""
	}
	return laff.String()
}

func laffMeter(laff *companion.Gauge) kit.Object {
	if laff == nil {
		return kit.Column(0)
	}
	words := kit.Paragraph(kit.Strong.Segment(describeLaff(laff)), kit.Body.In(kit.Muted).Segment(" laff"))
	return kit.Sized(laffWidth, 0, kit.Column(4, words, kit.NewBar(*live.Share(laff.Now, laff.Most))))
}

// belongings has a chip for each gag track, with its level, and then the jellybeans.
func belongings(toon companion.Toon) kit.Object {
	chips := kit.Flow(4)
	for _, track := range toon.Tracks {
		words := fmt.Sprintf("%s %d", track.Name, track.Level)
		if track.IsOrganic {
			words += ", organic"
		}
		chips.Objects = append(chips.Objects, chip(words))
	}
	if beans := describeBeans(toon); beans != "" {
		chips.Objects = append(chips.Objects, kit.Pad(2, 4, kit.Small.Label(beans)))
	}
	kit.ShowIf(len(chips.Objects) > 0, chips)
	return chips
}

func describeBeans(toon companion.Toon) string {
	var jar, bank string
	if toon.Jar != nil {
		jar = plain.Count(toon.Jar.Now, "jellybean")
	}
	if toon.Bank != nil {
		bank = plain.Number(toon.Bank.Now) + " in the bank"
	}
	return plain.Join(", ", jar, bank)
}

func chip(words string) kit.Object {
	return kit.Stack(kit.NewBox(kit.Surface, 6), kit.Pad(2, 7, kit.Small.In(kit.Ink).Label(words)))
}

// taskLine is given the places whose invasions would help the task.
func taskLine(task companion.Task, helping []string) kit.Object {
	where := task.Where
	if task.Visit != "" {
		where = "go to " + task.Visit
	}
	line := kit.Row(8, kit.Fill(withAside(kit.Body, task.Text, where)))
	switch {
	case task.IsDone:
		line.Objects = append(line.Objects, kit.Caption.In(kit.Good).Label("Done"))
	case task.Count != nil:
		count := kit.Small.Label(plain.Number(task.Count.Now) + " of " + plain.Number(task.Count.Most))
		bar := kit.Sized(taskBarWidth, 0, kit.NewBar(*live.Share(task.Count.Now, task.Count.Most)))
		line.Objects = append(line.Objects, count, bar)
	default:
		line.Objects = append(line.Objects, kit.Small.Label(plain.Shorten(task.Progress, 20)))
	}
	if len(helping) == 0 {
		return line
	}
	return kit.Column(0, line, markLine("Invading now in "+strings.Join(helping, ", ")))
}

// markLine draws the eye to an invasion that matters to the player.
func markLine(words string) kit.Object {
	return kit.Row(2, kit.Icon(theme.MediaPlayIcon(), kit.Good, 16), kit.Fill(kit.Caption.In(kit.Good).Wrap(plain.Shorten(words, 160))))
}
