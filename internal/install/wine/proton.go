package wine

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/install/wine/settings"
)

// protonNotes is the file in which Proton records the build that last ran in a prefix.
const protonNotes = "config_info"

func isProton(dir string) bool { return findProgram(filepath.Join(dir, "proton")) != "" }

// hasUmusLink reports whether pfx leads to the prefix itself, as it does in one that umu has run in.
func hasUmusLink(dir string) bool { return disk.AreSame(dir, filepath.Join(dir, "pfx")) }

// protonData returns the folder in which Proton keeps its notes about the prefix, or "" if no Proton has run in it.
func (p Prefix) protonData() string {
	switch {
	case hasUmusLink(p.Dir), disk.Exists(filepath.Join(p.Dir, protonNotes)):
		return p.Dir
	case filepath.Base(p.Dir) == "pfx" && disk.Exists(filepath.Join(p.Dir, "..", protonNotes)):
		return filepath.Dir(p.Dir)
	}
	return ""
}

// lastProton returns the name of the build that last ran in the prefix, and its folder unless that has gone.
func (p Prefix) lastProton(files *settings.Reader) (name, dir string) {
	data := p.protonData()
	if data == "" {
		return "", ""
	}
	// The second line is the build's folder of fonts.
	_, rest, _ := strings.Cut(string(files.Text(filepath.Join(data, protonNotes))), "\n")
	fonts, _, _ := strings.Cut(rest, "\n")
	const longestPath = 4096
	if !filepath.IsAbs(fonts) || len(fonts) > longestPath {
		return "", ""
	}
	fonts = filepath.Clean(fonts)
	for _, path := range p.outsideContainer(fonts) {
		for dir := path; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if isProton(dir) {
				return filepath.Base(dir), dir
			}
		}
	}
	return filepath.Base(filepath.Join(fonts, "../../..")), ""
}

// outsideContainer returns what a path that Proton wrote down may stand for. Steam's runtime shows it
// the system's folders under /run/host, and Steam's Flatpak shows it a folder of its own as the home.
func (p Prefix) outsideContainer(path string) []string {
	paths := []string{path}
	onHost, isHosts := strings.CutPrefix(path, "/run/host/")
	if isHosts {
		paths = append(paths, "/"+onHost)
	}
	inHome, isInHome := strings.CutPrefix(path, home.Expand("~")+"/")
	if isInHome && strings.Contains(p.app.data, steamFlatpak) {
		paths = slices.Insert(paths, 0, filepath.Join(home.Expand("~"), steamFlatpak, inHome))
	}
	return paths
}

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
