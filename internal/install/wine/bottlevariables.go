package wine

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"porthole/internal/disk"
	"porthole/internal/install/wine/settings"
)

// PassedVariablesKey is the list in a bottle's file that names the variables which reach its programs.
const PassedVariablesKey = "Inherited_Environment_Variables"

// desktopVariables are what a game needs for its window and its sound. A bottle that limits
// variables and has no list passes none at all, so a list that Porthole begins must have these too.
var desktopVariables = []string{
	"DISPLAY", "WAYLAND_DISPLAY", "XAUTHORITY", "XDG_RUNTIME_DIR", "DBUS_SESSION_BUS_ADDRESS", "PULSE_SERVER",
	"HOME", "USER", "PATH", "LANG",
}

// passedVariables returns the bottle's list, and whether it keeps other variables out. One that does not say lets all through.
func (p Prefix) passedVariables() (names []string, isLimited bool, err error) {
	var files settings.Reader
	bottle := files.YAML(p.BottleFile())
	if len(files.Refused) > 0 {
		return nil, false, p.unreadable(files.Refused[0])
	}
	for _, item := range bottle.At(PassedVariablesKey).Items {
		names = append(names, item.Text)
	}
	limit := strings.ToLower(bottle.At("Limit_System_Environment").Text)
	return names, slices.Contains([]string{"true", "yes", "on"}, limit), nil
}

// Dropped returns those of some variables that the prefix's runner would keep from a program. Only Bottles does that.
// For a bottle that has no list yet it adds desktopVariables, so the result is all that Pass must be given.
func (p Prefix) Dropped(variables []string) ([]string, error) {
	if p.Owner != Bottles {
		return nil, nil
	}
	passed, isLimited, err := p.passedVariables()
	if !isLimited {
		return nil, err
	}
	if len(passed) == 0 {
		variables = slices.Concat(variables, desktopVariables)
	}
	var dropped []string
	for _, name := range variables {
		if !slices.Contains(passed, name) && !slices.Contains(dropped, name) {
			dropped = append(dropped, name)
		}
	}
	return dropped, nil
}

// Pass adds variables to those that a bottle lets through. It keeps a copy of the file as it was before Porthole first changed it.
func (p Prefix) Pass(variables []string) error {
	passed, _, err := p.passedVariables()
	if err != nil {
		return err
	}
	info, err := os.Stat(p.BottleFile())
	if err != nil {
		return err
	}
	text := new(settings.Reader).Text(p.BottleFile())
	changed, err := withList(text, PassedVariablesKey, slices.Concat(passed, variables))
	if err != nil {
		return fmt.Errorf("could not change %s: %w", p.BottleFile(), err)
	}
	backup := p.BottleFile() + ".before-porthole"
	_, err = os.Lstat(backup)
	if errors.Is(err, fs.ErrNotExist) {
		err = disk.Write(backup, text, info.Mode().Perm())
	}
	if err != nil {
		return err
	}
	return disk.Write(p.BottleFile(), changed, info.Mode().Perm())
}

// withList returns a YAML document in which one key of the top level has a list. All else keeps its value and its place.
func withList(text []byte, key string, list []string) ([]byte, error) {
	var document, value yaml.Node
	err := errors.Join(yaml.Unmarshal(text, &document), value.Encode(list))
	if err != nil {
		return nil, err
	}
	if len(document.Content) == 0 || document.Content[0].Kind != yaml.MappingNode {
		return nil, errors.New("it holds no settings")
	}
	// The content of a mapping is its keys and its values in turn.
	top := document.Content[0]
	at := len(top.Content)
	for i := 0; i < len(top.Content); i += 2 {
		if top.Content[i].Value == key {
			at = i
		}
	}
	if at == len(top.Content) {
		top.Content = append(top.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: key}, nil)
	}
	top.Content[at+1] = &value

	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.CompactSeqIndent() // as Bottles writes it
	err = errors.Join(encoder.Encode(&document), encoder.Close())
	return out.Bytes(), err
}
