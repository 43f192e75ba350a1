package wine

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/install/wine/settings"
	"porthole/internal/text/pasted"
)

func faugusFolders() []appFolders {
	return foldersOf("faugus-launcher", "io.github.Faugus.faugus-launcher")
}

func inFaugus(files *settings.Reader) []Prefix {
	var prefixes []Prefix
	apps := faugusFolders()
	for _, app := range apps {
		// Version 2 has its list in the data folder, and ignores one that version 1 has left among the settings.
		list := first(within([]string{app.data, app.config}, "games.json"), disk.Exists)
		for _, entry := range files.JSON(list).Items {
			// Linux games and Steam's have a prefix in their entries, which they never use.
			if slices.Contains([]string{"Linux-Native", "Steam"}, entry.At("runner").Text) {
				continue
			}
			prefixes = append(prefixes, Prefix{
				Dir: umusPrefix(faugusPath(entry.At("prefix"))), Owner: Faugus,
				app: app, entry: entry, entryFile: list, program: faugusPath(entry.At("path")),
			})
		}
	}
	usual := apps[max(slices.IndexFunc(apps, func(app appFolders) bool { return disk.Exists(app.data) }), 0)]
	for _, dir := range matching(home.Expand("~/Faugus"), "*") {
		prefixes = append(prefixes, Prefix{Dir: umusPrefix(dir), Owner: Faugus, app: usual})
	}
	return prefixes
}

// inFaugusFolder returns the prefixes in a folder that the player has chosen for new ones.
// Other programs may use that folder too, so only those that Proton has run in count.
func inFaugusFolder(files *settings.Reader) []Prefix {
	var prefixes []Prefix
	for _, app := range faugusFolders() {
		for _, dir := range matching(faugusPath(faugusSettings(files, app).At("default-prefix")), "*") {
			prefix := Prefix{Dir: umusPrefix(dir), Owner: Faugus, app: app}
			if prefix.protonData() != "" {
				prefixes = append(prefixes, prefix)
			}
		}
	}
	return prefixes
}

func faugusSettings(files *settings.Reader, app appFolders) settings.Item {
	current := filepath.Join(app.config, "config.json")
	if disk.Exists(current) {
		return files.JSON(current)
	}
	return files.INI(filepath.Join(app.config, "config.ini")).At("")
}

// faugusPath expands the home folder and the variables that are set, as Faugus does.
func faugusPath(item settings.Item) string {
	return os.Expand(pasted.WithHome(item.Text), func(name string) string { return cmp.Or(os.Getenv(name), "$"+name) })
}

func (p Prefix) faugusRunner(files *settings.Reader) (Runner, error) {
	build := p.entry.At("runner").Text
	var lastName, lastDir string
	if p.entryFile == "" {
		build = faugusSettings(files, p.app).At("default-runner").Text
		lastName, lastDir = p.lastProton(files)
	}
	program := findProgram(filepath.Join(p.app.data, "umu-run"), systemsUmu())
	if program == "" {
		return Runner{}, p.missing("Faugus's umu-run", "Start the game once from Faugus, which downloads it")
	}
	// The prefix named default has no entry, and Faugus runs whatever is opened in it with its default runner.
	if lastDir != "" || lastName != "" && filepath.Base(p.Dir) != "default" {
		return p.umuWithLast(program, lastName, lastDir)
	}
	proton, found := faugusProton(build)
	if !found {
		return p.umuWithout(program, build, "In Faugus, start the game once or choose another Proton for it")
	}
	return p.umuRunner(program, proton), nil
}

// faugusProton returns the PROTONPATH for one of Faugus's labels. A label such as "Proton-GE Latest" is also its folder's name.
func faugusProton(label string) (proton string, found bool) {
	// umu looks for a name in this folder only.
	isKnownToUmu := slices.Contains(downloadedByUmu, label) || disk.Exists(filepath.Join(dataFolder(), "Steam", toolsFolder, label))
	switch {
	case isKnownToUmu:
		return label, true
	case label == "Proton-CachyOS (System)" || label == "Proton-CachyOS":
		proton = first(inSystemData("steam/"+toolsFolder+"/proton-cachyos-slr"), disk.Exists)
	case filepath.IsAbs(label):
		proton = first([]string{label}, disk.Exists)
	default:
		proton = anySteamsProton(label)
	}
	return proton, proton != ""
}
