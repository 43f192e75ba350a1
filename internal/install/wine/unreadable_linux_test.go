package wine_test

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"porthole/internal/dev/winetest"
	"porthole/internal/install/wine"
)

func TestEveryFileThatIsVastOrAPipeIsNamedAndHidesNoOtherPrefix(t *testing.T) {
	const root, lutris, bottles = ".local/share/Steam/", ".local/share/lutris/", ".local/share/bottles/"
	spoilers := map[string]func(path string) error{
		"vast": func(path string) error { return os.Truncate(path, 9<<20) },
		"pipe": func(path string) error {
			_ = os.Remove(path) // Mkfifo fails if this did
			return syscall.Mkfifo(path, 0o600)
		},
	}
	for _, name := range []string{
		bottles + "data.yml", bottles + "bottles/A/bottle.yml", bottles + "bottles/B/placeholder.yml",
		lutris + "games/b.yml", lutris + "runners/wine.yml", lutris + "system.yml", lutris + "lutris.conf",
		faugusData + "games.json", ".config/faugus-launcher/config.json", ".config/faugus-launcher/config.ini",
		root + "steamapps/libraryfolders.vdf", root + "config/config.vdf", root + "steamapps/compatdata/7/config_info",
		root + "steamapps/appmanifest_1.acf", steamTools + "GE/toolmanifest.vdf", steamTools + "GE/compatibilitytool.vdf",
	} {
		for how, spoil := range spoilers {
			t.Run(how+" "+filepath.Base(name), func(t *testing.T) {
				h := winetest.NewHome(t)
				var dirs []string
				for _, prefix := range []string{bottles + "bottles/A", "Games/clash", root + "steamapps/compatdata/7/pfx", ".wine"} {
					dirs = append(dirs, h.Clash(prefix))
				}
				files := choosing(`"7" { "name" "GE-9" }`)
				files[lutris+"games/a.yml"] = "game: {prefix: ~/Games/clash}"
				files[steamTools+"GE/compatibilitytool.vdf"] = declaring("GE-9", ".")
				runnerCase{files: files, protons: []string{steamTools + "GE"}}.prepare(h, "")
				h.Write(steamTools+"GE/toolmanifest.vdf", `"manifest" { "require_tool_appid" "1" }`)
				h.Write(name, "")
				err := spoil(h.Path(name))
				if err != nil {
					t.Fatal(err)
				}
				problems := wine.Unreadable(dirs)
				if len(problems) != 1 || !strings.Contains(problems[0].Error(), h.Path(name)) || len(wine.Prefixes()) != len(dirs) {
					t.Errorf("the problems are %v, and the prefixes %+v", problems, wine.Prefixes())
				}
			})
		}
	}
}
