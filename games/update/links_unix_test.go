//go:build unix

package update_test

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/dev/sandbox"
)

func TestALinkOutOfTheFolderRefusesTheUpdate(t *testing.T) {
	for link, name := range map[string]string{"res": "res/deep/a", "a": "a"} {
		run(t, name, func(r *rig) {
			outside := r.TempDir()
			r.must(os.MkdirAll(r.Dir, 0o755))
			r.must(os.Symlink(outside, filepath.Join(r.Dir, link)))
			r.box.PublishToontown(text(name, "1"))
			r.update("failed: …through a link…")
			if len(tree(outside)) != 0 {
				r.Errorf("wrote %q outside", tree(outside))
			}
		})
	}
	run(t, "the folder itself may be a link", func(r *rig) {
		r.must(os.Symlink(r.TempDir(), r.Dir))
		r.install(text("res/a", "1"))
	})
}

func TestMacBundle(t *testing.T) {
	const app = "Toontown Rewritten.app"
	engine := func(version string) sandbox.Member {
		return sandbox.Member{Name: app + "/Contents/MacOS/TTREngine", Mode: 0o755, Body: version}
	}
	link := sandbox.Member{Name: app + "/Contents/Current", Mode: fs.ModeSymlink, Body: "../Contents/MacOS"}
	run(t, "zip", func(r *rig) {
		r.setPlatform(games.MacOS)
		check := func(members ...sandbox.Member) {
			r.Helper()
			zip := sandbox.File{Name: app + ".zip", Content: sandbox.Zip(members...)}
			r.install(zip)
			want := contents(zip)
			for _, m := range members {
				want[m.Name] = m.Body
			}
			info, _ := os.Stat(filepath.Join(r.Dir, update.Inspect(r.Dir).Exec))
			got := tree(r.Dir)
			again := r.update("ok")
			if !maps.Equal(got, want) || info.Mode()&0o100 == 0 || again.Changed != 0 {
				r.Errorf("the folder holds %.30q, with mode %v", got, info.Mode())
			}
		}
		check(engine("1"), link, sandbox.Member{Name: app + "/Contents/old", Mode: 0o644, Body: "x"})
		check(engine("2"), link)
		r.write(engine("").Name, "damaged")
		check(engine("2"), link)
		if r.downloads() != 2 {
			r.Errorf("%d downloads for two versions", r.downloads())
		}
	})
}

func TestUninstallLeavesThePlayersLinks(t *testing.T) {
	run(t, "a linked folder", func(r *rig) {
		r.must(os.Symlink(r.TempDir(), r.Dir))
		r.install(text("a", "1"), text("b", "2"))
		r.write("shot.png", "2")
		r.must(errors.Join(os.Remove(filepath.Join(r.Dir, "b")), os.Symlink("shot.png", filepath.Join(r.Dir, "b"))))
		r.uninstall(1)
		r.checkFolder(text("shot.png", "2"), text("b", "shot.png"))
	})
	run(t, "a linked folder that ends up empty", func(r *rig) {
		r.must(os.Symlink(r.TempDir(), r.Dir))
		r.install(text("a", "1"))
		r.uninstall(1)
		_, err := os.Stat(r.Dir)
		r.must(err)
	})
}

func TestAMacZipThatMakesNoSenseLeavesTheFlatProgram(t *testing.T) {
	const flat, engine = "Toontown Rewritten", "Toontown Rewritten.app/Contents/MacOS/TTREngine"
	zipOf := func(names ...string) sandbox.File {
		var members []sandbox.Member
		for _, name := range names {
			members = append(members, sandbox.Member{Name: name, Mode: 0o755, Body: "zipped"})
		}
		return sandbox.File{Name: flat + ".zip", Content: sandbox.Zip(members...), Only: []string{"darwin"}}
	}
	for name, zip := range map[string]sandbox.File{
		"the same name":     zipOf(flat),
		"a folder":          zipOf(flat + "/TTREngine"),
		"a player's file":   zipOf("settings.json"),
		"a path that leads": zipOf(engine, "../up"),
		"a clash":           zipOf(engine, flat),
		"no zip":            {Name: flat + ".zip", Content: sandbox.Pack([]byte("text")), Only: []string{"darwin"}},
	} {
		run(t, name, func(r *rig) {
			r.setPlatform(games.MacOS)
			r.write("settings.json", "mine")
			r.install(text(flat, "1"), zipOf("Contents/MacOS/TTREngine"))
			if started := update.Inspect(r.Dir).Exec; started != engine || tree(r.Dir)[engine] != "zipped" {
				r.Errorf("a good zip starts %s", started)
			}
			r.install(text(flat, "2"), zip)
			r.checkFolder(text(flat, "2"), zip, text("settings.json", "mine"))
			started := update.Inspect(r.Dir).Exec
			again := r.update("ok")
			if started != flat || again.Changed != 0 {
				r.Errorf("it starts %s", started)
			}
		})
	}
	run(t, "on no mirror", func(r *rig) {
		r.setPlatform(games.MacOS)
		r.onDownload(".zip", notFound)
		r.install(text(flat, "1"), zipOf(engine))
		r.checkFolder(text(flat, "1"))
	})
}
