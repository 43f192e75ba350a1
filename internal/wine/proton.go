package wine

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"porthole/internal/filekind"
)

// steamLibraries returns Steam's root, and the folders on other disks in which it keeps games and tools.
func steamLibraries(root string) []string {
	libraries := []string{root}
	for _, library := range readKeyValues(filepath.Join(root, "steamapps", "libraryfolders.vdf")).at("libraryfolders").items {
		if dir := library.at("path").text; dir != "" && !filekind.AreSame(dir, root) {
			libraries = append(libraries, dir)
		}
	}
	return libraries
}

func (p Prefix) protonRunner() (Runner, error) {
	compatData := filepath.Dir(p.Dir)
	settings := readKeyValues(filepath.Join(p.ownerDir, "config", "config.vdf"))
	choices := settings.at("InstallConfigStore", "Software", "Valve", "Steam", "CompatToolMapping")
	chosen := p.protonNamed(choices.at(filepath.Base(compatData), "name").text)
	usual := p.protonNamed(choices.at("0", "name").text)
	proton := cmp.Or(chosen, lastProton(compatData), usual)
	if proton == "" {
		return Runner{}, p.missing("Proton", "Start the game once from Steam, which downloads it")
	}

	runner := Runner{
		Words: []string{filepath.Join(proton, "proton"), verb},
		Env:   map[string]string{"STEAM_COMPAT_DATA_PATH": compatData, "STEAM_COMPAT_CLIENT_INSTALL_PATH": p.ownerDir},
	}
	// Proton 8 and later fail without a word outside the runtime that they name.
	runtimeID := readKeyValues(filepath.Join(proton, "toolmanifest.vdf")).at("manifest", "require_tool_appid").text
	if runtimeID == "" {
		return runner, nil
	}
	entryPoint := p.runtimeEntryPoint(runtimeID)
	if entryPoint == "" {
		return Runner{}, p.missing("the Steam Linux Runtime", "Start the game once from Steam, which downloads it")
	}
	runner.Words = slices.Concat([]string{entryPoint, "--verb=" + verb, "--"}, runner.Words)
	return runner, nil
}

func (p Prefix) runtimeEntryPoint(appID string) string {
	for _, library := range steamLibraries(p.ownerDir) {
		apps := filepath.Join(library, "steamapps")
		folder := readKeyValues(filepath.Join(apps, "appmanifest_"+appID+".acf")).at("AppState", "installdir").text
		if entryPoint := findProgram(filepath.Join(apps, "common", folder, "_v2-entry-point")); entryPoint != "" {
			return entryPoint
		}
	}
	return ""
}

// lastProton returns the folder of the build that was last used in a folder of Proton's data, or "" if that has gone.
func lastProton(compatData string) string {
	text, _ := readOthersFile(filepath.Join(compatData, "config_info"))
	lines := strings.Split(string(text), "\n")
	if len(lines) < 2 {
		return ""
	}
	// The second line is the build's folder of fonts.
	for dir := filepath.Clean(lines[1]); filepath.IsAbs(dir) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if isProton(dir) {
			return dir
		}
	}
	return ""
}

func isProton(dir string) bool { return findProgram(filepath.Join(dir, "proton")) != "" }

// protonNamed returns the folder of the build that Steam's settings know by a name, or "".
func (p Prefix) protonNamed(name string) string {
	if name == "" {
		return ""
	}
	for _, dir := range matching(p.ownerDir, "compatibilitytools.d/*") {
		declared := readKeyValues(filepath.Join(dir, "compatibilitytool.vdf")).at("compatibilitytools", "compat_tools", name)
		if (filepath.Base(dir) == name || declared.items != nil) && isProton(dir) {
			return dir
		}
	}
	for _, library := range steamLibraries(p.ownerDir) {
		for _, dir := range matching(library, "steamapps/common/Proton*") {
			if valvesName(filepath.Base(dir)) == name && isProton(dir) {
				return dir
			}
		}
	}
	return ""
}

// valvesName returns the name in Steam's settings of one of Valve's own builds: proton_9 for
// the folder "Proton 9.0 (Beta)", proton_63 for "Proton 6.3", and proton_experimental for "Proton - Experimental".
func valvesName(folder string) string {
	version := regexp.MustCompile(`^Proton[ -]*([\w.]*)`).FindStringSubmatch(folder)[1]
	version = strings.ReplaceAll(strings.TrimSuffix(version, ".0"), ".", "")
	return "proton_" + strings.ToLower(version)
}
