package wine

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/install/wine/settings"
	"porthole/internal/text/pasted"
)

const (
	// lutrisMark is a file that Lutris leaves in a prefix.
	lutrisMark = "lutris.json"
	// lutrisDefault is the version that stands for the newest GE-Proton, through umu.
	lutrisDefault = "ge-proton"
	// firstMigrationWithProton is the migration_version of Lutris 0.5.20, the first whose default is lutrisDefault.
	firstMigrationWithProton = 16

	chooseInLutris = "In Lutris, install it again or choose another under the game's Runner options"
)

func inLutris(files *settings.Reader) []Prefix {
	var prefixes []Prefix
	for _, app := range foldersOf("lutris", "net.lutris.Lutris") {
		for _, path := range slices.Concat(matching(app.config, "games/*.yml"), matching(app.data, "games/*.yml")) {
			entry := files.YAML(path)
			program := pasted.WithHome(entry.At("game", "exe").Text)
			dir := pasted.WithHome(cmp.Or(entry.At("game", "prefix").Text, entry.At("wine", "prefix").Text))
			if dir == "" && filepath.IsAbs(program) {
				dir = topOf(program)
			}
			prefixes = append(prefixes, Prefix{
				Dir: umusPrefix(dir), Owner: Lutris,
				app: app, entry: entry, entryFile: path, program: program,
			})
		}
	}
	return prefixes
}

// refusedLutrisEntry returns the first of some refusals that is of a game's file, or nil.
func refusedLutrisEntry(refused []error) error {
	for _, err := range refused {
		refusal, isOne := errors.AsType[*settings.Error](err)
		if isOne && strings.HasSuffix(filepath.Dir(refusal.Path), "/lutris/games") {
			return err
		}
	}
	return nil
}

// A lutrisGame is one entry of Lutris, with the settings that lie beneath its own.
type lutrisGame struct {
	Prefix

	// levels are the game's settings, those for all Wine games, and those for all games. The first that has a value counts.
	levels []settings.Item
	// general is the settings of Lutris itself.
	general settings.Item
}

func (p Prefix) lutrisRunner(files *settings.Reader) (Runner, error) {
	// Many of Lutris's games may share the default prefix, each with a build of its own. For others it is the system's Wine's.
	if !p.isGamesOwnEntry && disk.AreSame(p.Dir, defaultPrefix()) {
		return p.systemRunner(files)
	}
	if p.entryFile == "" {
		return Runner{}, unknownVersion("Lutris has no entry for it that can be read. Add the game to Lutris again")
	}
	// Lutris keeps its settings in its data folder, unless an earlier version has left it a folder for them.
	path := func(name string) string {
		return first(within([]string{p.app.config, filepath.Join(p.entryFile, "../..")}, name), disk.Exists)
	}
	game := lutrisGame{
		Prefix:  p,
		levels:  []settings.Item{p.entry, files.YAML(path("runners/wine.yml")), files.YAML(path("system.yml"))},
		general: files.INI(path("lutris.conf")).At("lutris"),
	}
	version, err := game.version()
	if err != nil {
		return Runner{}, err
	}
	return game.runnerOf(version, files)
}

func (g lutrisGame) setting(keys ...string) string {
	for _, level := range g.levels {
		value := level.At(keys...).Text
		if value != "" {
			return value
		}
	}
	return ""
}

// folder returns one that is in the data folder unless a general setting has moved it.
func (g lutrisGame) folder(key, usual string) string {
	return cmp.Or(g.general.At(key).Text, filepath.Join(g.app.data, usual))
}

func (g lutrisGame) buildsFolder() string {
	return filepath.Join(g.folder("runner_dir", "runners"), "wine")
}

func (g lutrisGame) version() (string, error) {
	own := g.levels[0].At("wine", "version").Text
	forAll := g.levels[1].At("wine", "version").Text
	hasRunProton := g.protonData() != ""
	switch {
	case isLutrisDefault(own) && hasRunProton:
		return lutrisDefault, nil
	case own != "" && !isLutrisDefault(own):
		return own, nil
	case forAll != "" && !isLutrisDefault(forAll): // Lutris takes its default in a game's settings as no choice
		return forAll, nil
	}
	migration, err := strconv.Atoi(g.general.At("migration_version").Text)
	isOlder := err == nil && migration < firstMigrationWithProton
	if !isOlder || own != "" || forAll != "" || hasRunProton {
		return lutrisDefault, nil
	}
	// An older Lutris asks its website which of the installed builds is the default.
	builds := matching(g.buildsFolder(), "*/bin/wine")
	switch len(builds) {
	case 0:
		return "system", nil
	case 1:
		return filepath.Base(filepath.Join(builds[0], "../..")), nil
	}
	return "", unknownVersion("In Lutris, choose it under the game's Runner options")
}

func isLutrisDefault(version string) bool {
	return version == lutrisDefault || strings.EqualFold(version, "GE-Proton (Latest)")
}

func (g lutrisGame) runnerOf(version string, files *settings.Reader) (Runner, error) {
	if version == lutrisDefault {
		return g.throughUmu(latestGE)
	}
	if version == "system" && g.app.isFlatpak {
		return Runner{}, g.missing("the Wine inside Lutris's Flatpak", "In Lutris, choose another under the game's Runner options")
	}
	program := g.wineOf(version)
	proton := first([]string{filepath.Join(program, "../../..")}, isProton) // a custom path may be to the Wine inside a Proton
	if proton == "" && version != "custom" && version != "system" {
		proton = g.protonNamed(version, files)
	}
	switch {
	case proton != "":
		// A variable in Lutris's settings overrides a Proton that is named, though not its default.
		return g.throughUmu(cmp.Or(g.setting("system", "env", "PROTONPATH"), proton))
	case findProgram(program) != "":
		return g.wineRunner(findProgram(program)), nil
	case g.Proton != "" && g.protonData() != "":
		return g.throughUmu(g.Proton)
	case version == "custom":
		return Runner{}, g.missing(strings.TrimSpace("the custom Wine "+program), chooseInLutris)
	}
	return Runner{}, g.missing("the Wine version "+version, chooseInLutris)
}

// wineOf returns the program that a version stands for, if it is not a Proton.
func (g lutrisGame) wineOf(version string) string {
	switch version {
	case "custom":
		return pasted.WithHome(g.setting("wine", "custom_wine_path"))
	case "system":
		return "wine"
	case "winehq-devel", "winehq-staging":
		return "/opt/wine-" + strings.TrimPrefix(version, "winehq-") + "/bin/wine"
	case "wine-development":
		return "/usr/lib/wine-development/wine"
	}
	packaged, isPackaged := strings.CutPrefix(version, "System ")
	if isPackaged {
		return filepath.Join("/usr/lib", packaged, "bin/wine")
	}
	return filepath.Join(g.buildsFolder(), version, "bin/wine")
}

// protonNamed returns the folder of a Proton that Lutris has downloaded, or has found among Steam's, or "".
func (g lutrisGame) protonNamed(version string, files *settings.Reader) string {
	olderFolder := filepath.Join(g.buildsFolder(), "../proton")
	own := first(within([]string{g.buildsFolder(), olderFolder}, version), isProton)
	lastName, lastDir := g.lastProton(files)
	if lastName != version {
		lastDir = ""
	}
	return cmp.Or(own, anySteamsProton(version), lastDir)
}

func (g lutrisGame) throughUmu(proton string) (Runner, error) {
	program := g.findUmu()
	if program == "" {
		return Runner{}, g.missing("umu-run", "Start the game once from Lutris, which downloads it")
	}
	return g.umuRunner(program, proton), nil
}

// findUmu looks where Lutris does, and in its order. The Flatpak cannot see the system's, so its own comes first.
func (g lutrisGame) findUmu() string {
	inFolders := func(dirs ...string) string {
		return findProgram(slices.Concat(within(dirs, "umu-run"), within(dirs, "umu_run.py"))...)
	}
	chosen := inFolders(g.general.At("umu_path").Text)
	own := inFolders(filepath.Join(g.folder("runtime_dir", "runtime"), "umu"))
	systems := cmp.Or(findProgram("umu-run"), inFolders(append(inSystemData("umu"), "/opt/umu")...))
	if g.app.isFlatpak {
		return cmp.Or(chosen, own, systems, systemsUmu())
	}
	return cmp.Or(chosen, systems, own, systemsUmu())
}
