package gui

import (
	"fyne.io/fyne/v2/widget"

	"porthole/games/live"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// sectionRows draws one section of live information.
func (w *window) sectionRows(section live.Section) (objects []kit.Object) {
	for _, row := range section.Rows {
		objects = append(objects, liveRow(row))
	}
	for i, article := range section.Articles {
		if i > 0 {
			objects = append(objects, kit.Rule())
		}
		objects = append(objects, w.article(article))
	}
	return objects
}

func liveRow(row live.Row) kit.Object {
	name := kit.Paragraph(kit.Strong.Segment(plain.Shorten(row.Title, 40)), kit.Body.In(kit.Muted).Segment("   "+plain.Shorten(row.Detail, 60)))
	lines := kit.Column(4, kit.Row(12, kit.Fill(name), kit.Body.Label(plain.Shorten(row.Value, 28))))
	if row.Share != nil {
		lines.Objects = append(lines.Objects, kit.NewBar(*row.Share))
	}
	return lines
}

func (w *window) article(article live.Article) kit.Object {
	byline := kit.Small.Clip("")
	byline.Set(article.Byline)
	column := kit.Column(8, kit.Column(0, kit.Heading.Wrap(article.Title), byline))
	for _, paragraph := range article.Body {
		var segments []widget.RichTextSegment
		for _, span := range paragraph.Spans {
			switch {
			case span.Link != "":
				segments = append(segments, &widget.HyperlinkSegment{Text: plain.Shorten(span.Text, 50), OnTapped: func() { w.browse(span.Link) }})
			case span.Bold || paragraph.Heading:
				segments = append(segments, kit.Strong.Segment(span.Text))
			default:
				segments = append(segments, kit.Body.Segment(span.Text))
			}
		}
		var block kit.Object = kit.Paragraph(segments...)
		if paragraph.Bullet {
			block = kit.Row(8, kit.Tall(kit.Strong.In(kit.AccentInk).Label("•")), kit.Grow(block))
		}
		column.Objects = append(column.Objects, block)
	}
	if article.Link != "" {
		column.Objects = append(column.Objects, kit.Row(0, w.link("Read it all", article.Link)))
	}
	return column
}
