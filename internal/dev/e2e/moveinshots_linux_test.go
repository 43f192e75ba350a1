//go:build screenshots

package e2e

import (
	"net/http"
	"os"
	"path"
	"path/filepath"
	"testing"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/winetest"
)

func (s studio) put(path string, content []byte) {
	s.must(os.MkdirAll(filepath.Dir(path), 0o755))
	s.must(os.WriteFile(path, content, 0o755))
}

func contentPacks(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{})
	s.put(filepath.Join(s.user, ".steam/steam/userdata/11/config/shortcuts.vdf"), nil)
	s.listAsSaved("alice", "bob")
	s.window()
	s.click(515, 258, 1)
	s.shoot("70-no-packs")
	for name, size := range map[string]int{
		"resources/Neon Nights.mf": 2e6,
		"resources/A pack with a very long name that goes on and on, final version 2 (fixed).mf": 3e5,
		"disabled-packs/phase_3.mf": 9e5,
	} {
		s.put(filepath.Join(s.home.Games, "ttr", name), make([]byte, size))
	}
	s.shoot("71-packs")
	s.shootBetween("72-steam-menu", func() {
		s.click(700, 135, 1)
		s.press("<Right>")
		s.pause()
	}, func() { s.press("<Escape>") })
	s.click(850, 575, 1)
	s.shootBetween("73-upkeep", func() { s.scroll("20") }, func() {})
}

func winePrefixes(t *testing.T, theme string) {
	const bottle = ".local/share/bottles/bottles/Games/"
	s := newStudio(t, theme, sandbox.Setup{})
	for _, prefix := range []string{bottle, ".wine", ".local/share/Steam/steamapps/compatdata/3123456789/pfx"} {
		s.put(filepath.Join(s.user, prefix, winetest.ClashFolder, "CorporateClash.exe"), nil)
	}
	s.put(filepath.Join(s.user, bottle, "bottle.yml"), []byte("Name: Games\nLimit_System_Environment: true"))
	s.put(filepath.Join(s.user, "bin/bottles-cli"), nil)
	s.desk.Env = append(s.desk.Env, "PATH="+filepath.Join(s.user, "bin")+":"+os.Getenv("PATH"))
	s.configure("clash", func(g *config.Game) { g.Command = config.Words{} })
	s.window("--game", "clash")
	s.shoot("74-several-copies")
	s.press("alice", "<Tab>", sandbox.Password, "<Return>")
	s.awaitLog("Which copy")
	s.shoot("75-choose-a-copy")
	s.press("<Return>")
	s.awaitLog("Bottles is in the way")
	s.shoot("76-bottles")
}

func troubleWithFiles(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{ArchiveSize: 10e3})
	s.listAsSaved("alice")
	original := s.home.Root + ".old"
	s.must(os.Rename(s.home.Root, original))
	s.must(os.CopyFS(s.home.Root, os.DirFS(original)))
	s.linuxTerminal()("", "update", "tlopo")
	s.box.PublishPirates("linux2", "", sandbox.File{Name: "patch.mf", Content: sandbox.Pack(nil)})
	s.box.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if path.Base(r.URL.Path) == "tlopo.bz2" {
			next = http.NotFoundHandler()
		}
		next.ServeHTTP(w, r)
	})
	s.window("--game", "tlopo")
	s.shoot("77-copied-home")
	s.press("alice", "<Tab>", sandbox.Password, "<Return>")
	s.awaitLog("state=Ended")
	s.click(930, 65, 1) // the first warning's ×
	s.shoot("78-older-program")
}
