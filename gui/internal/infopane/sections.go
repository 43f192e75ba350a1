package infopane

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"porthole/games/live"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

// sectionSource is all that a section is built from. Its section is the zero one for a game that has none.
type sectionSource struct {
	section model.Section
	note    string
}

// A sectionBuilder draws sections of live information.
type sectionBuilder struct {
	tools parts.Tools
	retry func()
	// alertsLink is one button for every build of a section, so that it keeps the keyboard when a feed answers.
	alertsLink *kit.Button
}

// whole returns a section that has the pane to itself.
func (b sectionBuilder) whole(source sectionSource) kit.Object {
	section := source.section
	if section.State == model.SectionNote {
		return kit.Inset(2, parts.Margin, parts.Margin, kit.Column(0, kit.Body.Wrap(source.note)))
	}
	if empty := b.emptyState(section); empty != nil {
		return kit.Fill(kit.Inset(0, 24, 8, empty))
	}
	column := b.list(section)
	if section.HasAlerts {
		column.Objects = append(column.Objects, kit.Row(0, b.alertsLink))
	}
	return kit.Inset(2, parts.Margin, parts.Margin, column)
}

// titled returns a section under its title, as one of several.
func (b sectionBuilder) titled(section model.Section) kit.Object {
	title := kit.Row(8, kit.Fill(kit.Heading.Clip(section.Title)))
	if section.HasAlerts {
		title.Objects = append(title.Objects, b.alertsLink)
	}
	column := kit.Column(8, title)
	muted := kit.Body.In(kit.Muted)
	switch {
	case section.State == model.SectionFailed:
		tryAgain := kit.Link.New("Try again", b.retry)
		column.Objects = append(column.Objects, kit.Row(8, kit.Fill(muted.Wrap("Could not load this.")), tryAgain))
	case section.State == model.SectionLoading:
		column.Objects = append(column.Objects, muted.Wrap("Loading…"))
	case len(section.Rows) == 0:
		column.Objects = append(column.Objects, muted.Wrap(plain.Join(" ", section.Empty, plain.Sentence(section.Age))))
	default:
		column.Objects = append(column.Objects, b.list(section))
	}
	return kit.Inset(6, 0, 0, column)
}

// emptyState returns nil for a section that has something to list.
func (b sectionBuilder) emptyState(section model.Section) kit.Object {
	switch {
	case section.Key == model.SectionKey{}:
		return parts.EmptyState(theme.MediaPlayIcon(), "Ready when you are", "This server has no news to show.")
	case section.State == model.SectionFailed:
		cures := parts.Cures{notice.TryAgain: func(notice.Notice) { b.retry() }}
		buttons := parts.NoticeButtons(b.tools, cures, *section.Problem)
		return parts.EmptyState(theme.WarningIcon(), "Could not load this", section.Problem.Text, buttons...)
	case section.State == model.SectionLoading:
		return parts.EmptyState(theme.DownloadIcon(), "Loading…", "You do not have to wait for it to play.")
	case len(section.Rows)+len(section.Articles) > 0:
		return nil
	case section.HasAlerts:
		return parts.EmptyState(theme.ConfirmIcon(), section.Empty, plain.Sentence(section.Age), b.alertsLink)
	}
	return parts.EmptyState(theme.ConfirmIcon(), section.Empty, plain.Sentence(section.Age))
}

func (b sectionBuilder) list(section model.Section) *fyne.Container {
	column := kit.Column(12)
	if section.Age != "" {
		column.Objects = append(column.Objects, b.ageLine(section))
	}
	// Those that matter to the player come first.
	var marked, others []kit.Object
	for _, row := range section.Rows {
		if section.Age != "" {
			row.Left = 0 // it was counted from a moment that is long past
		}
		if mark := section.Marks[row.Event]; mark != "" {
			marked = append(marked, kit.Column(3, rowView(row), markLine(mark)))
		} else {
			others = append(others, rowView(row))
		}
	}
	column.Objects = slices.Concat(column.Objects, marked, others)
	for i, article := range section.Articles {
		if i > 0 {
			column.Objects = append(column.Objects, kit.Rule())
		}
		column.Objects = append(column.Objects, articleView(b.tools, article))
	}
	return column
}

// ageLine says how old a section is, and offers another try if that is because it could not be refreshed.
func (b sectionBuilder) ageLine(section model.Section) kit.Object {
	font, age := kit.Small.In(kit.Caution), plain.Sentence(section.Age)
	if section.Problem == nil {
		return font.Wrap(age)
	}
	return kit.Row(8, kit.Fill(font.Wrap(age+" It could not be refreshed.")), kit.Link.New("Try again", b.retry))
}

func rowView(row live.Row) kit.Object {
	name := withAside(kit.Strong, plain.Shorten(row.Title, 40), plain.Shorten(row.Detail, 60))
	value := plain.Shorten(row.Value, 28)
	if row.Left > 0 { // the bar still shows how far it has come
		value = "about " + plain.Span(row.Left) + " left"
	}
	lines := kit.Column(4, kit.Row(12, kit.Fill(name), kit.Body.Label(value)))
	if row.Share != nil {
		lines.Objects = append(lines.Objects, kit.NewBar(*row.Share))
	}
	return lines
}

func articleView(tools parts.Tools, article live.Article) kit.Object {
	byline := kit.Small.Clip(article.Byline)
	kit.ShowIf(article.Byline != "", byline)
	column := kit.Column(8, kit.Column(0, kit.Heading.Wrap(article.Title), byline))
	for _, paragraph := range article.Body {
		column.Objects = append(column.Objects, paragraphView(tools, paragraph))
	}
	if article.Link != "" {
		column.Objects = append(column.Objects, kit.Row(0, tools.Link("Read it all", article.Link)))
	}
	return column
}

func paragraphView(tools parts.Tools, paragraph live.Paragraph) kit.Object {
	var segments []widget.RichTextSegment
	for _, span := range paragraph.Spans {
		switch {
		case span.Link != "":
			open := func() { tools.OpenLink(span.Link) }
			segments = append(segments, &widget.HyperlinkSegment{Text: plain.Shorten(span.Text, 50), OnTapped: open})
		case span.Bold || paragraph.Heading:
			segments = append(segments, kit.Strong.Segment(span.Text))
		default:
			segments = append(segments, kit.Body.Segment(span.Text))
		}
	}
	text := kit.Paragraph(segments...)
	if paragraph.Bullet {
		return kit.Row(8, kit.Tall(kit.Strong.In(kit.AccentInk).Label("•")), kit.Grow(text))
	}
	return text
}
