//go:build unix

package games_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"porthole/games"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// The sandbox's programs are shell scripts, so sh stands in for Wine.
func TestEachPlatformsBuildIsInstalledAndStarted(t *testing.T) {
	for _, c := range []struct{ game, platform, wrapper, program string }{
		{"ttr", "linux", "", "/TTREngine"},
		{"ttr", "windows", "sh", "/TTREngine64.exe"},
		{"ttr", "macos", "", "/Toontown Rewritten.app/Contents/MacOS/TTREngine"},
		{"tlopo", "linux", "", "/tlopo"},
		{"tlopo", "windows", "sh", "/tlopo.exe"},
		{"tlopo", "macos", "", "/The Legend of Pirates Online"},
	} {
		r := newRig(t, sandbox.Start(), withFiles)
		r.configure(c.game, func(g *config.Game) {
			g.Command = config.Words{}
			g.Platform = c.platform
			g.Wrapper.Line = c.wrapper
		})
		r.play(c.game, alice(), "ok")
		if visits := r.box.Visits(); len(visits) != 1 || !strings.HasSuffix(visits[0].Args[1], c.program) {
			t.Errorf("%v: started %+v", c, visits)
		}
	}
}

func TestAnOfficialInstallIsOfferedOnce(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	r := newRig(t, sandbox.Start(), withFiles)
	r.configure("ttr", func(g *config.Game) {
		g.Dir = ""
		g.Platform = "linux"
	})
	g := r.game("ttr")
	if g.FindOfficial() != nil {
		t.Fatal("found an install that is not there")
	}
	dir := filepath.Join(os.Getenv("HOME"), ".var/app/com.toontownrewritten.Launcher/data")
	r.must(os.MkdirAll(dir, 0o755))
	r.must(os.WriteFile(filepath.Join(dir, "TTREngine"), nil, 0o755))

	var options games.Options
	r.must(r.Accept(&games.Official{Dir: dir}, g, &options))
	if options.Seed != dir || g.Dir == dir {
		t.Errorf("a read-only install gave %+v in %s", options, g.Dir)
	}
	r.must(r.Accept(g.FindOfficial(), g, &options))
	if again := r.game("ttr"); again.Dir != dir || g.Dir != dir || again.FindOfficial() != nil {
		t.Errorf("the game is in %s", again.Dir)
	}
}
