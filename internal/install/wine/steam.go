package wine

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"porthole/internal/desktop/steam"
	"porthole/internal/disk"
	"porthole/internal/install/wine/settings"
)

const (
	steamFlatpak = ".var/app/com.valvesoftware.Steam"
	// toolsFolder holds the builds of Proton that Steam did not download itself.
	toolsFolder = "compatibilitytools.d"

	startFromSteam = "Start the game once from Steam, which downloads it"
)

func inSteam(files *settings.Reader) []Prefix {
	var prefixes []Prefix
	for _, root := range steam.Roots() {
		for _, library := range steamLibraries(files, root) {
			for _, dir := range matching(library, "steamapps/compatdata/*/pfx") {
				prefixes = append(prefixes, Prefix{Dir: dir, Owner: Steam, app: appFolders{data: root}})
			}
		}
	}
	return prefixes
}

// steamRootFor is for a prefix in a library that no Steam lists.
func steamRootFor(dir string) string {
	return append(steam.Roots(), filepath.Join(dir, "../../../.."))[0]
}

// steamLibraries returns Steam's root, and the folders on other disks in which it keeps games and tools.
func steamLibraries(files *settings.Reader, root string) []string {
	libraries := []string{root}
	for _, library := range files.KeyValues(filepath.Join(root, "steamapps", "libraryfolders.vdf")).At("libraryfolders").Items {
		dir := cmp.Or(library.At("path").Text, library.Text) // an older Steam wrote only the path
		if filepath.IsAbs(dir) && !disk.AreSame(dir, root) {
			libraries = append(libraries, dir)
		}
	}
	return libraries
}

// toolFolders returns where the Steams at some roots look for builds that they did not download, the player's own first.
func toolFolders(roots ...string) []string {
	extra := within(filepath.SplitList(os.Getenv("STEAM_EXTRA_COMPAT_TOOLS_PATHS")), "")
	return slices.Concat(within(roots, toolsFolder), extra, inSystemData("steam/"+toolsFolder))
}

// anySteamsProton returns the build whose folder has a name, which is how other launchers know Steam's builds, or "".
func anySteamsProton(folder string) string {
	roots := steam.Roots()
	places := toolFolders(roots...)
	for _, root := range roots {
		// A list that cannot be read can only hide the build, and never gives another.
		places = append(places, within(steamLibraries(new(settings.Reader), root), "steamapps/common")...)
	}
	return first(within(places, folder), isProton)
}

func (p Prefix) steamRunner(files *settings.Reader) (Runner, error) {
	libraries := steamLibraries(new(settings.Reader), p.app.data) // as in anySteamsProton
	proton, err := p.steamsProton(files, libraries)
	if err != nil {
		return Runner{}, err
	}
	runner := Runner{
		Words: []string{filepath.Join(proton, "proton"), verb},
		Env:   map[string]string{"STEAM_COMPAT_DATA_PATH": filepath.Dir(p.Dir), "STEAM_COMPAT_CLIENT_INSTALL_PATH": p.app.data},
	}
	// Proton 8 and later fail without a word outside the runtime that they name.
	runtimeID := files.KeyValues(filepath.Join(proton, "toolmanifest.vdf")).At("manifest", "require_tool_appid").Text
	if runtimeID == "" {
		return runner, nil
	}
	entryPoint := runtimeEntryPoint(files, libraries, runtimeID)
	if entryPoint == "" {
		return Runner{}, p.missing("the Steam Linux Runtime", startFromSteam)
	}
	runner.Words = slices.Concat([]string{entryPoint, "--verb=" + verb, "--"}, runner.Words)
	return runner, nil
}

// steamsProton returns the build that was chosen for the game. Without a choice it is the last used, and without that Steam's default.
func (p Prefix) steamsProton(files *settings.Reader, libraries []string) (string, error) {
	config := files.KeyValues(filepath.Join(p.app.data, "config", "config.vdf"))
	choices := config.At("InstallConfigStore", "Software", "Valve", "Steam", "CompatToolMapping")
	name := choices.At(filepath.Base(filepath.Dir(p.Dir)), "name").Text
	lastName, dir := p.lastProton(files)
	switch {
	case name != "" && name != "proton-stable": // only Steam knows which build that stands for
		dir = p.toolNamed(files, libraries, name)
	case lastName != "":
		name = lastName
	default:
		name = cmp.Or(name, choices.At("0", "name").Text)
		dir = p.toolNamed(files, libraries, name)
	}
	switch {
	case dir != "":
		return dir, nil
	case name == "":
		return "", p.missing("Proton", startFromSteam)
	}
	return "", p.missing("Proton", startFromSteam+". If "+name+" has gone for good, choose another in the game's Properties there")
}

func runtimeEntryPoint(files *settings.Reader, libraries []string, appID string) string {
	for _, apps := range within(libraries, "steamapps") {
		folder := files.KeyValues(filepath.Join(apps, "appmanifest_"+appID+".acf")).At("AppState", "installdir").Text
		entryPoint := findProgram(filepath.Join(apps, "common", folder, "_v2-entry-point"))
		if entryPoint != "" {
			return entryPoint
		}
	}
	return ""
}

// toolNamed returns the folder of the build that Steam's settings know by a name, or "".
func (p Prefix) toolNamed(files *settings.Reader, libraries []string, name string) string {
	if name == "" {
		return ""
	}
	// Another tool's declaration that cannot be read matters only if the build is not found.
	var declarations settings.Reader
	var candidates []string
	for _, folder := range toolFolders(p.app.data) {
		candidates = append(candidates, declaredIn(&declarations, folder, name)...)
		candidates = append(candidates, filepath.Join(folder, name))
	}
	for _, library := range libraries {
		isAnother := func(dir string) bool { return valvesName(filepath.Base(dir)) != strings.ReplaceAll(name, "-", "_") }
		candidates = append(candidates, slices.DeleteFunc(matching(library, "steamapps/common/Proton*"), isAnother)...)
	}
	dir := first(candidates, isProton)
	if dir == "" {
		files.Refused = append(files.Refused, declarations.Refused...)
	}
	return dir
}

// declaredIn returns the folders that are declared under a name. A declaration is in its build's folder, or beside the builds.
func declaredIn(files *settings.Reader, folder, name string) []string {
	var dirs []string
	for _, path := range slices.Concat(matching(folder, "*/compatibilitytool.vdf"), matching(folder, "*.vdf")) {
		tool := files.KeyValues(path).At("compatibilitytools", "compat_tools", name)
		dir := tool.At("install_path").Text
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(filepath.Dir(path), dir)
		}
		if tool.Key != "" {
			dirs = append(dirs, dir)
		}
	}
	return dirs
}

// valvesName returns the name in Steam's settings of one of Valve's own builds: proton_9 for
// the folder "Proton 9.0 (Beta)", proton_63 for "Proton 6.3", and proton_experimental for "Proton - Experimental".
func valvesName(folder string) string {
	version := regexp.MustCompile(`^Proton[ -]*([\w.]*)`).FindStringSubmatch(folder)[1]
	version = strings.ReplaceAll(strings.TrimSuffix(version, ".0"), ".", "")
	return "proton_" + strings.ToLower(version)
}
