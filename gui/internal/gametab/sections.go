package gametab

import (
	"fyne.io/fyne/v2/widget"

	"porthole/games/live"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// sectionRows draws one section of live information.
func sectionRows(tools parts.Tools, section live.Section) []kit.Object {
	var objects []kit.Object
	for _, row := range section.Rows {
		objects = append(objects, rowView(row))
	}
	for i, article := range section.Articles {
		if i > 0 {
			objects = append(objects, kit.Rule())
		}
		objects = append(objects, articleView(tools, article))
	}
	return objects
}

func rowView(row live.Row) kit.Object {
	name := kit.Paragraph(
		kit.Strong.Segment(plain.Shorten(row.Title, 40)),
		kit.Body.In(kit.Muted).Segment("   "+plain.Shorten(row.Detail, 60)),
	)
	lines := kit.Column(4, kit.Row(12, kit.Fill(name), kit.Body.Label(plain.Shorten(row.Value, 28))))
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
