package live

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/html"

	"porthole/internal/text/plain"
)

// An article is cut at these, since laying out text is the slowest thing that the window does.
const (
	maxLetters = 6000
	maxSpans   = 200
)

// Paragraph is one block of an article.
type Paragraph struct {
	Heading bool   `json:"heading,omitempty"`
	Bullet  bool   `json:"bullet,omitempty"`
	Spans   []Span `json:"spans"`
}

// Span is a run of text. Its Link, if it has one, is https.
type Span struct {
	Text string `json:"text"`
	Bold bool   `json:"bold,omitempty"`
	Link string `json:"link,omitempty"`
}

// RichText reads HTML, or lines in which = begins a heading and * a list's item. Of all
// markup, only paragraphs, headings, lists, bold and https links are kept.
func RichText(source string) []Paragraph {
	var b textBuilder
	if !strings.Contains(source, "</") && !strings.Contains(source, "<br") && !strings.Contains(source, "<p") {
		for line := range strings.Lines(html.UnescapeString(source)) {
			line = strings.TrimSpace(line)
			b.begin(Paragraph{Heading: strings.HasPrefix(line, "="), Bullet: strings.HasPrefix(line, "*")})
			b.add(strings.TrimRight(strings.TrimLeft(line, "=*"), "="))
		}
		return b.finish()
	}
	tokens := html.NewTokenizer(strings.NewReader(source))
	for kind := tokens.Next(); kind != html.ErrorToken && !b.full(); kind = tokens.Next() {
		token := tokens.Token()
		if kind == html.TextToken {
			b.add(token.Data)
		} else if kind != html.CommentToken && kind != html.DoctypeToken {
			b.tag(token, kind != html.EndTagToken)
		}
	}
	return b.finish()
}

type textBuilder struct {
	done    []Paragraph
	current Paragraph
	style   Span
	// inHiddenElement is set inside an element whose text is not for reading, such as a script.
	inHiddenElement bool
	// needsSpace says that a space must come before the next word.
	needsSpace     bool
	letters, spans int
}

func (b *textBuilder) full() bool { return b.letters >= maxLetters || b.spans >= maxSpans }

func (b *textBuilder) tag(token html.Token, opens bool) {
	switch token.Data {
	case "script", "style", "title", "template", "iframe", "noscript", "textarea":
		b.inHiddenElement = opens
	case "b", "strong":
		b.style.Bold = opens
	case "a":
		b.style.Link = ""
		if i := slices.IndexFunc(token.Attr, func(a html.Attribute) bool { return a.Key == "href" }); opens && i >= 0 {
			b.style.Link = plain.Link(token.Attr[i].Val)
		}
	case "h1", "h2", "h3", "h4", "h5", "h6":
		b.begin(Paragraph{Heading: opens})
	case "li":
		b.begin(Paragraph{Bullet: opens})
	case "p", "div", "br", "hr", "tr", "blockquote", "ul", "ol":
		if len(b.current.Spans) > 0 { // so that <li><p> stays an item
			b.begin(Paragraph{})
		}
	case "td", "th":
		b.needsSpace = true
	}
}

func (b *textBuilder) begin(next Paragraph) {
	if len(b.current.Spans) > 0 {
		b.done = append(b.done, b.current)
	}
	b.current = next
	b.needsSpace = false
}

func (b *textBuilder) add(raw string) {
	if b.inHiddenElement || b.full() || raw == "" {
		return
	}
	text := plain.Shorten(strings.Join(strings.Fields(plain.Text(raw)), " "), maxLetters-b.letters)
	b.needsSpace = b.needsSpace || strings.TrimLeftFunc(raw, unicode.IsSpace) != raw
	if text == "" {
		return
	}
	if b.needsSpace && len(b.current.Spans) > 0 {
		b.append(Span{Text: " "})
	}
	b.append(Span{Text: text, Bold: b.style.Bold, Link: b.style.Link})
	b.letters += len([]rune(text))
	b.needsSpace = strings.TrimRightFunc(raw, unicode.IsSpace) != raw
}

func (b *textBuilder) append(span Span) {
	if n := len(b.current.Spans); n > 0 && b.current.Spans[n-1].Bold == span.Bold && b.current.Spans[n-1].Link == span.Link {
		b.current.Spans[n-1].Text += span.Text
		return
	}
	b.current.Spans = append(b.current.Spans, span)
	b.spans++
}

func (b *textBuilder) finish() []Paragraph {
	b.begin(Paragraph{})
	return b.done
}

// String returns the paragraph for a terminal, with each link's address after its text.
func (p Paragraph) String() string {
	var text strings.Builder
	if p.Bullet {
		text.WriteString("* ")
	}
	for _, span := range p.Spans {
		text.WriteString(span.Text)
		if span.Link != "" && span.Link != span.Text {
			text.WriteString(" <" + span.Link + ">")
		}
	}
	return text.String()
}
