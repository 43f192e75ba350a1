package wine

import (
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
