package wine

import (
	"regexp"
	"strings"
)

// A keyValue is an item in one of Steam's text files: a key with a text, or with items between braces.
type keyValue struct {
	key, text string
	items     []*keyValue
}

// at returns the item at the end of some keys, in any letter case. One that is not there is empty.
func (v *keyValue) at(keys ...string) *keyValue {
	if len(keys) == 0 {
		return v
	}
	for _, item := range v.items {
		if strings.EqualFold(item.key, keys[0]) {
			return item.at(keys[1:]...)
		}
	}
	return &keyValue{}
}

// readKeyValues returns as much of a file as can be read.
func readKeyValues(path string) *keyValue {
	const quoted, comment, brace = `"(?:[^"\\]|\\.)*"`, `//[^\n]*`, `[{}]`
	tokens := regexp.MustCompile(quoted + "|" + comment + "|" + brace)
	unescape := strings.NewReplacer(`\\`, `\`, `\"`, `"`)

	text, _ := readOthersFile(path)
	open := []*keyValue{{}}
	var awaitingValue *keyValue
	for _, token := range tokens.FindAllString(string(text), -1) {
		innermost := open[len(open)-1]
		switch {
		case token == "{" && awaitingValue != nil:
			open = append(open, awaitingValue)
			awaitingValue = nil
		case token == "}" && len(open) > 1:
			open = open[:len(open)-1]
			awaitingValue = nil
		case token[0] != '"':
		case awaitingValue != nil:
			awaitingValue.text = unescape.Replace(token[1 : len(token)-1])
			awaitingValue = nil
		default:
			awaitingValue = &keyValue{key: token[1 : len(token)-1]}
			innermost.items = append(innermost.items, awaitingValue)
		}
	}
	return open[0]
}
