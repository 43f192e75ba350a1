//go:build unix

package update_test

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/sandbox"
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
		r.on(games.MacOS)
		check := func(members ...sandbox.Member) {
			r.Helper()
			zip := sandbox.File{Name: app + ".zip", Content: sandbox.Zip(members...)}
			r.install(zip)
			want := contents(zip)
			for _, m := range members {
				want[m.Name] = m.Body
			}
			info, _ := os.Stat(filepath.Join(r.Dir, update.Inspect(r.Dir).Exec))
			if got := tree(r.Dir); !maps.Equal(got, want) || info.Mode()&0o100 == 0 || r.update("ok").Changed != 0 {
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
