package settings

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// YAML reads a file of Lutris or Bottles.
func (r *Reader) YAML(path string) Item { return r.tree(path, largestYAML, parseYAML) }

// parseYAML walks the parser's own tree, because its decoder takes quadratic time over a mapping with many keys.
func parseYAML(text []byte) (Item, error) {
	var document yaml.Node
	err := yaml.Unmarshal(text, &document)
	if err != nil || len(document.Content) == 0 {
		return Item{}, err
	}
	return fromYAML(document.Content[0], 0, new(tally))
}

// fromYAML counts an alias as all that it stands for, since a few lines of them can stand for millions of items.
func fromYAML(node *yaml.Node, depth int, count *tally) (Item, error) {
	err := count.add(depth)
	if err != nil {
		return Item{}, err
	}
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	var item Item
	var merged []Item
	if node.Tag != "!!null" {
		item.Text = node.Value
	}
	for i := 0; i < len(node.Content); i++ {
		key := ""
		if node.Kind == yaml.MappingNode { // its content is its keys and its values in turn
			key = node.Content[i].Value
			i++
		}
		inner, err := fromYAML(node.Content[i], depth+1, count)
		if err != nil {
			return Item{}, err
		}
		inner.Key = key
		if key == "<<" {
			merged = append(merged, inner.Items...)
		} else {
			item.Items = append(item.Items, inner)
		}
	}
	item.Items = slices.Concat(merged, item.Items)
	return item, nil
}

// JSON reads a file of Faugus.
func (r *Reader) JSON(path string) Item {
	return r.tree(path, largestFile, func(text []byte) (Item, error) {
		return fromJSON(json.NewDecoder(bytes.NewReader(text)), 0, new(tally))
	})
}

func fromJSON(decoder *json.Decoder, depth int, count *tally) (Item, error) {
	err := count.add(depth)
	if err != nil {
		return Item{}, err
	}
	token, err := decoder.Token()
	if err != nil || token == nil {
		return Item{}, err
	}
	opening, isGroup := token.(json.Delim)
	if !isGroup {
		return Item{Text: fmt.Sprint(token)}, nil
	}
	var group Item
	for decoder.More() {
		var key json.Token
		if opening == '{' {
			key, err = decoder.Token()
		}
		if err != nil {
			return Item{}, err
		}
		inner, err := fromJSON(decoder, depth+1, count)
		if err != nil {
			return Item{}, err
		}
		inner.Key, _ = key.(string)
		group.Items = append(group.Items, inner)
	}
	_, err = decoder.Token()
	return group, err
}

// INI reads lines of key=value. Each section is a group, and what comes before the first is in the group with no key.
func (r *Reader) INI(path string) Item { return r.tree(path, largestFile, parseINI) }

func parseINI(text []byte) (Item, error) {
	var count tally
	sections := []Item{{}}
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		key, value, isSetting := strings.Cut(line, "=")
		switch {
		case strings.HasPrefix(line, "["):
			sections = append(sections, Item{Key: strings.Trim(line, "[]")})
		case isSetting:
			section := &sections[len(sections)-1]
			section.Items = append(section.Items, Item{Key: strings.TrimSpace(key), Text: strings.Trim(value, " \t\"")})
		default:
			continue
		}
		err := count.add(0)
		if err != nil {
			return Item{}, err
		}
	}
	return Item{Items: sections}, nil
}
