package wine

import (
	"cmp"
	"os/exec"
	"path/filepath"
	"slices"

	"porthole/internal/fault"
	"porthole/internal/filekind"
	"porthole/internal/home"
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

// Runner returns the runner that owns the prefix. If that is not installed, the error names it and says how to get it.
func (p Prefix) Runner() (Runner, error) {
	switch p.Owner {
	case Bottles:
		return p.bottlesRunner()
	case Steam:
		return p.protonRunner()
	case Faugus:
		program := findProgram(filepath.Join(p.ownerDir, "umu-run"), "umu-run")
		if program == "" {
			return Runner{}, p.missing("Faugus's umu-run", "Start the game once from Faugus, which downloads it")
		}
		return p.umuRunner(program, p.build), nil
	default:
	}
	// Lutris and other launchers run Proton too, and then only umu can do so without them.
	if p.Owner != Umu && p.protonData() == "" {
		return p.wineRunner()
	}
	program := findProgram("umu-run")
	if program == "" {
		return Runner{}, p.missing("umu-run", "Install the package umu-launcher")
	}
	return p.umuRunner(program, ""), nil
}

func (p Prefix) wineRunner() (Runner, error) {
	var lutrisBuild string
	// Many of Lutris' games may share the default prefix, each with a build of its own. That prefix is the system's Wine's.
	if p.build != "" && !filekind.AreSame(p.Dir, home.Expand("~/.wine")) {
		lutrisBuild = filepath.Join(p.ownerDir, "runners", "wine", p.build, "bin", "wine")
	}
	program := findProgram(lutrisBuild, "wine")
	if program == "" {
		return Runner{}, p.missing("Wine", "Install your system's package wine")
	}
	return Runner{Words: []string{program}, Env: map[string]string{"WINEPREFIX": p.Dir}}, nil
}

// umuRunner takes the Proton that was last used in the prefix, unless it is given one.
func (p Prefix) umuRunner(program, proton string) Runner {
	data := cmp.Or(p.protonData(), p.Dir)
	env := map[string]string{"WINEPREFIX": data, "PROTON_VERB": verb}
	proton = cmp.Or(proton, lastProton(data))
	if proton != "" {
		env["PROTONPATH"] = proton
	}
	return Runner{Words: []string{program}, Env: env}
}

// findProgram returns the first of some paths and names that can be run, or "".
func findProgram(candidates ...string) string {
	for _, candidate := range candidates {
		if path, err := exec.LookPath(candidate); err == nil && filepath.IsAbs(path) {
			return path
		}
	}
	return ""
}

func (p Prefix) missing(runner, cure string) error {
	return fault.NoRunner.Errorf("the game was installed with %s, and needs %s, which was not found. %s", p.Owner.Title(), runner, cure)
}
