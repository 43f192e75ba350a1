package wine

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"go.yaml.in/yaml/v3"

	"porthole/internal/atomicfile"
	"porthole/internal/fault"
)

const (
	bottleFile     = "bottle.yml"
	bottlesFlatpak = "com.usebottles.bottles"
	// PassedVariablesKey is the list in a bottle's file that names the variables which reach its programs.
	PassedVariablesKey = "Inherited_Environment_Variables"
)

// desktopVariables are what a game needs for its window and its sound. A bottle with no list gets
// them from Bottles' own, so a list that Porthole begins must have them too.
var desktopVariables = []string{
	"DISPLAY", "WAYLAND_DISPLAY", "XAUTHORITY", "XDG_RUNTIME_DIR", "DBUS_SESSION_BUS_ADDRESS", "PULSE_SERVER",
	"HOME", "USER", "PATH", "LANG",
}

// A bottle is what Porthole reads of a bottle's file.
type bottle struct {
	Name string `yaml:"Name"`
	// LimitsVariables is on where the file does not say.
	LimitsVariables *bool    `yaml:"Limit_System_Environment"`
	Passed          []string `yaml:"Inherited_Environment_Variables"`
}

// BottleFile returns the path of the settings of a prefix that Bottles owns.
func (p Prefix) BottleFile() string { return filepath.Join(p.Dir, bottleFile) }

func (p Prefix) readBottle() (bottle, []byte, error) {
	var b bottle
	text, err := readOthersFile(p.BottleFile())
	if err == nil {
		err = yaml.Unmarshal(text, &b)
	}
	if err != nil {
		const words = "Porthole cannot read the settings of the game's bottle (%w). Open the bottle in Bottles, which may mend them"
		return b, nil, fault.NoRunner.Errorf(words, err)
	}
	return b, text, nil
}

func (p Prefix) bottlesRunner() (Runner, error) {
	words := []string{findProgram("bottles-cli")}
	if p.isFlatpak {
		words = []string{findProgram("flatpak"), "run", "--command=bottles-cli", bottlesFlatpak}
	}
	if words[0] == "" || p.isFlatpak && flatpakHasGone() {
		return Runner{}, p.missing("bottles-cli", "Install Bottles again, in the way that you did before")
	}
	b, _, err := p.readBottle()
	name := cmp.Or(b.Name, filepath.Base(p.Dir))
	return Runner{Words: append(words, "run", "-b", name, "-e"), beforeArguments: []string{"--"}}, err
}

// flatpakHasGone reports whether Flatpak's usual places lack Bottles. Removing it leaves its bottles behind.
func flatpakHasGone() bool {
	places := []string{filepath.Join(dataFolder(), "flatpak", "app"), "/var/lib/flatpak/app"}
	hasBottles := func(place string) bool { return exists(filepath.Join(place, bottlesFlatpak)) }
	hasOtherPlaces := len(matching("/etc/flatpak/installations.d", "*")) > 0
	return slices.ContainsFunc(places, exists) && !slices.ContainsFunc(places, hasBottles) && !hasOtherPlaces
}

// Dropped returns those of some variables that the prefix's runner would keep from a program. Only Bottles does that.
// For a bottle that has no list yet it adds desktopVariables, so the result is all that Pass must be given.
func (p Prefix) Dropped(variables []string) ([]string, error) {
	if p.Owner != Bottles {
		return nil, nil
	}
	b, _, err := p.readBottle()
	if err != nil || b.LimitsVariables != nil && !*b.LimitsVariables {
		return nil, err
	}
	if b.Passed == nil {
		return slices.Concat(variables, desktopVariables), nil
	}
	return slices.DeleteFunc(slices.Clone(variables), func(name string) bool { return slices.Contains(b.Passed, name) }), nil
}

// Pass adds variables to those that a bottle lets through. It keeps a copy of the file as it was before Porthole first changed it.
func (p Prefix) Pass(variables []string) error {
	b, text, err := p.readBottle()
	if err != nil {
		return err
	}
	info, err := os.Stat(p.BottleFile())
	if err != nil {
		return err
	}
	changed, err := withList(text, PassedVariablesKey, slices.Concat(b.Passed, variables))
	if err != nil {
		return fmt.Errorf("could not change %s: %w", p.BottleFile(), err)
	}
	backup := p.BottleFile() + ".before-porthole"
	if _, err := os.Lstat(backup); errors.Is(err, fs.ErrNotExist) {
		if err := atomicfile.Write(backup, text, info.Mode().Perm()); err != nil {
			return err
		}
	}
	return atomicfile.Write(p.BottleFile(), changed, info.Mode().Perm())
}

// withList returns a YAML document in which one key of the top level has a list. All else keeps its value and its place.
func withList(text []byte, key string, list []string) ([]byte, error) {
	var document, value yaml.Node
	if err := errors.Join(yaml.Unmarshal(text, &document), value.Encode(list)); err != nil {
		return nil, err
	}
	if len(document.Content) == 0 || document.Content[0].Kind != yaml.MappingNode {
		return nil, errors.New("it holds no settings")
	}
	// The content of a mapping is its keys and its values in turn.
	top := document.Content[0]
	at := 0
	for at < len(top.Content) && top.Content[at].Value != key {
		at += 2
	}
	if at == len(top.Content) {
		top.Content = append(top.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: key}, nil)
	}
	top.Content[at+1] = &value

	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.CompactSeqIndent() // as Bottles writes it
	err := errors.Join(encoder.Encode(&document), encoder.Close())
	return out.Bytes(), err
}
