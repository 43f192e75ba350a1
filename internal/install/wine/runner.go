package wine

import (
	"slices"

	"porthole/internal/fault"
	"porthole/internal/install/wine/settings"
)

// verb is what Proton is told to do. Its usual one, waitforexitandrun, would first wait for
// everything in the prefix to end, and so a second account for the first.
const verb = "run"

// Runner is a way to start a Windows program in one prefix. A login reaches the program only through
// the environment, which the runner inherits, so none of it is on a command line.
type Runner struct {
	// Words come before the program, and Env is the variables that the runner needs.
	Words []string
	Env   map[string]string
	// beforeArguments comes between the program and its arguments, if it has any.
	beforeArguments []string
}

// Command returns the words that start a program, which is given by its Unix path.
func (r Runner) Command(program string, args []string) []string {
	if len(args) == 0 {
		return slices.Concat(r.Words, []string{program})
	}
	return slices.Concat(r.Words, []string{program}, r.beforeArguments, args)
}

// Runner returns the runner that owns the prefix. If that is not installed, or it is not known which
// it is, the error says what to do. No other takes its place, since another would rewrite the prefix.
func (p Prefix) Runner() (Runner, error) {
	if p.doubt != nil {
		return Runner{}, unknownVersion(p.doubt.Error() + ". Mend or remove that file")
	}
	var files settings.Reader
	runner, err := p.ownersRunner(&files)
	if len(files.Refused) > 0 {
		return Runner{}, p.unreadable(files.Refused[0])
	}
	return runner, err
}

func (p Prefix) ownersRunner(files *settings.Reader) (Runner, error) {
	switch p.Owner {
	case Bottles:
		return p.bottlesRunner(files)
	case Steam:
		return p.steamRunner(files)
	case Faugus:
		return p.faugusRunner(files)
	case Lutris:
		return p.lutrisRunner(files)
	default:
		return p.systemRunner(files)
	}
}

// systemRunner is for a prefix whose build no list names.
func (p Prefix) systemRunner(files *settings.Reader) (Runner, error) {
	// Launchers that are not known here run Proton too, and only umu can do so without them.
	if p.Owner == Umu || p.protonData() != "" {
		return p.plainUmuRunner(files)
	}
	program := findProgram("wine")
	if program == "" {
		return Runner{}, p.missing("Wine", "Install your system's package wine")
	}
	return p.wineRunner(program), nil
}

func (p Prefix) wineRunner(program string) Runner {
	return Runner{Words: []string{program}, Env: map[string]string{"WINEPREFIX": p.Dir}}
}

func (p Prefix) missing(runner, cure string) error {
	return fault.NoRunner.Errorf("the game was installed with %s, and needs %s, which was not found. %s", p.Owner.Title(), runner, cure)
}

func (p Prefix) unreadable(refusal error) error {
	const words = "Porthole cannot tell how %s starts the game, because %w. Start the game once from there, which may mend that file"
	return fault.NoRunner.Errorf(words, p.Owner.Title(), refusal)
}

func unknownVersion(advice string) error {
	const words = "Porthole cannot tell which version of Wine the game needs, and another could harm it. %s, " +
		"or type that Wine's path under Start it with in Game settings"
	return fault.NoRunner.Errorf(words, advice)
}
