package wine

import (
	"cmp"
	"path/filepath"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/install/wine/settings"
)

// latestGE is a PROTONPATH for which umu downloads the newest GE-Proton.
const latestGE = "GE-Proton"

// downloadedByUmu are the values of PROTONPATH that need no folder. For the empty one umu takes its own newest build.
var downloadedByUmu = []string{"", latestGE, "GE-Latest", "UMU-Proton", "UMU-Latest"}

func inUmu() []Prefix {
	var prefixes []Prefix
	for _, dir := range matching(home.Expand("~/Games/umu"), "*") {
		prefixes = append(prefixes, Prefix{Dir: umusPrefix(dir), Owner: Umu})
	}
	return prefixes
}

// umusPrefix returns the prefix that umu uses when it is given dir. That is its pfx, where that is a folder and not umu's link.
func umusPrefix(dir string) string {
	inner := filepath.Join(dir, "pfx")
	if !disk.Exists(filepath.Join(dir, "drive_c")) && disk.Exists(inner) {
		return inner
	}
	return filepath.Clean(dir)
}

// systemsUmu returns "" if there is none. A desktop's PATH often lacks the folder of an install for one user.
func systemsUmu() string { return findProgram("umu-run", home.Expand("~/.local/bin/umu-run")) }

func (p Prefix) plainUmuRunner(files *settings.Reader) (Runner, error) {
	name, dir := p.lastProton(files)
	program := systemsUmu()
	if program == "" {
		return Runner{}, p.missing("umu-run", "Install the package umu-launcher")
	}
	return p.umuWithLast(program, name, dir)
}

// umuWithLast keeps to the build that lastProton found. Only umu's own may have gone, since umu always moves on to its newest.
func (p Prefix) umuWithLast(program, name, dir string) (Runner, error) {
	if dir == "" && name != "" && !strings.HasPrefix(name, "UMU-") {
		return p.umuWithout(program, name, "Install it again, or name another with PROTONPATH among the variables in Game settings")
	}
	return p.umuRunner(program, dir), nil
}

// umuWithout is for a build that has gone, which is an error unless the player has named another.
func (p Prefix) umuWithout(program, build, cure string) (Runner, error) {
	if p.Proton == "" {
		return Runner{}, p.missing("the Proton "+build, cure)
	}
	return p.umuRunner(program, ""), nil
}

func (p Prefix) umuRunner(program, proton string) Runner {
	env := map[string]string{"WINEPREFIX": cmp.Or(p.protonData(), p.Dir), "PROTON_VERB": verb}
	proton = cmp.Or(p.Proton, proton)
	if proton != "" {
		env["PROTONPATH"] = proton
	}
	return Runner{Words: []string{program}, Env: env}
}
