// Package helpers knows the wrappers that only change how a program runs, such as gamemoderun. They cannot run a
// Windows program, so they go before its runner. Any other wrapper may be a script that calls Wine, so it counts as a runner.
package helpers

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A syntax says which of the words after a helper are its own. An option is, and so is a number.
type syntax struct {
	// valued are the options whose value is the next word, with spaces between them.
	valued string
	// operands is how many further words come before the program.
	operands int
	// needsDashes says that without a -- the helper would take the program's options for its own.
	needsDashes bool
}

var gamescope = syntax{
	valued: "-F --filter -S --scaler -O --prefer-output -R --ready-fd -T --stats-path " +
		"--backend --cursor --force-orientation --generate-drm-mode --prefer-vk-device --reshade-effect",
	needsDashes: true,
}

var known = map[string]syntax{
	// These change the game's speed, or draw over it, or record it.
	"gamemoderun":      {},
	"game-performance": {},
	"mangohud":         {},
	"gamescope":        gamescope,
	"scopebuddy":       gamescope,
	"scb":              gamescope,
	"strangle":         {},
	"obs-gamecapture":  {},
	"obs-glcapture":    {},
	"obs-vkcapture":    {},
	"dlss-swapper":     {},

	// These choose a graphics card or a driver.
	"prime-run":      {},
	"primusrun":      {},
	"pvkrun":         {},
	"optirun":        {valued: "-b --bridge -c --vgl-compress -d --display"},
	"nvidia-offload": {},
	"switcherooctl":  {operands: 1},
	"zink-run":       {},

	// These come with a system.
	"env":             {valued: "-u --unset -C --chdir"},
	"nice":            {},
	"ionice":          {valued: "-c --class"},
	"chrt":            {},
	"taskset":         {operands: 1},
	"nohup":           {},
	"setsid":          {},
	"stdbuf":          {valued: "-i -o -e"},
	"caffeinate":      {},
	"kde-inhibit":     {},
	"systemd-inhibit": {valued: "--what --who --why --mode"},
	"systemd-run":     {valued: "-p --property -u --unit --slice"},
	"firejail":        {},
	"steam-run":       {},
}

var (
	assignment = regexp.MustCompile(`^([A-Za-z_]\w*)=`)
	number     = regexp.MustCompile(`^(0x[[:xdigit:]]+|\d[\d.,:-]*)$`)
	runnerName = regexp.MustCompile(`^(wine(32|64)?(-[\w.-]+)?|umu-run|umu_run\.py|proton|bottles-cli|faugus-run)$`)
)

// Chain is a wrapper, divided where its helpers end.
type Chain struct {
	// Words are the helpers with their options, and Programs are the helpers alone.
	Words, Programs []string
	// Variables are those that Words set.
	Variables map[string]string
	// Runner is the rest, from the first program that is not a helper.
	Runner []string

	lacksDashes bool
}

// Find returns the helpers at the start of a wrapper.
func Find(wrapper []string) Chain {
	chain := Chain{Variables: map[string]string{}}
	rest := wrapper
	for len(rest) > 0 {
		if assignment.MatchString(rest[0]) {
			name, value, _ := strings.Cut(rest[0], "=")
			chain.Variables[name] = value
			rest = rest[1:]
			continue
		}
		helper, isKnown := known[filepath.Base(rest[0])]
		if !isKnown {
			break
		}
		own := rest[:1+helper.countOwn(rest[1:])]
		chain.Programs = append(chain.Programs, own[0])
		chain.lacksDashes = helper.needsDashes && own[len(own)-1] != "--"
		rest = rest[len(own):]
	}
	chain.Words = wrapper[:len(wrapper)-len(rest)]
	chain.Runner = rest
	return chain
}

// countOwn returns how many of the words after a helper belong to it.
func (s syntax) countOwn(words []string) int {
	dashes := slices.Index(words, "--")
	if s.needsDashes && dashes >= 0 {
		return dashes + 1
	}
	operands := s.operands
	for i := 0; i < len(words); i++ {
		switch word := words[i]; {
		case slices.Contains(strings.Fields(s.valued), word):
			i++
		case strings.HasPrefix(word, "-"):
		case operands > 0:
			operands--
		case !number.MatchString(word):
			return i
		}
	}
	return len(words)
}

// HasRunner reports whether the wrapper has more than helpers.
func (c Chain) HasRunner() bool { return len(c.Runner) > 0 }

// Before returns the helpers, and then some words.
func (c Chain) Before(words ...string) []string {
	if c.lacksDashes {
		return slices.Concat(c.Words, []string{"--"}, words)
	}
	return slices.Concat(c.Words, words)
}

// IsKnownRunner reports whether a word is the name or the path of Wine, or of a program that starts it.
func IsKnownRunner(word string) bool {
	return !assignment.MatchString(word) && runnerName.MatchString(filepath.Base(word))
}
