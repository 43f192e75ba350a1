package settings

import "strings"

// KeyValues reads one of Steam's text files, in which a key has a text, or items between braces.
// Of a file that is cut short it returns as much as there is.
func (r *Reader) KeyValues(path string) Item {
	return r.tree(path, largestFile, func(text []byte) (Item, error) {
		parser := keyValueParser{rest: string(text)}
		items, err := parser.group(1)
		return Item{Items: items}, err
	})
}

type keyValueParser struct {
	rest  string
	count tally
}

var unescaper = strings.NewReplacer(`\\`, `\`, `\"`, `"`)

// group returns the items up to the next closing brace, or to the end of the file.
func (p *keyValueParser) group(depth int) ([]Item, error) {
	var items []Item
	for {
		var item Item
		sign, text := p.next()
		if sign == '"' {
			item.Key = text
			sign, text = p.next()
		}
		if sign == 0 || sign == '}' {
			return items, nil
		}
		item.Text = text
		err := p.count.add(depth)
		if err == nil && sign == '{' {
			item.Items, err = p.group(depth + 1)
		}
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
}

// next returns a brace, or a quotation mark with the text that it opens, or zero at the end of the file.
func (p *keyValueParser) next() (sign byte, text string) {
	for p.rest != "" {
		sign = p.rest[0]
		p.rest = p.rest[1:]
		switch {
		case sign == '{' || sign == '}':
			return sign, ""
		case sign == '"':
			return sign, p.quoted()
		case sign == '/' && strings.HasPrefix(p.rest, "/"):
			_, p.rest, _ = strings.Cut(p.rest, "\n")
		}
	}
	return 0, ""
}

func (p *keyValueParser) quoted() string {
	for i := 0; i < len(p.rest); i++ {
		switch p.rest[i] {
		case '\\':
			i++
		case '"':
			text := p.rest[:i]
			p.rest = p.rest[i+1:]
			return unescaper.Replace(text)
		}
	}
	p.rest = ""
	return ""
}
