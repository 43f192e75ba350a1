package games_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/packs"
)

func (r *rig) packFile(name string) string {
	path := filepath.Join(r.TempDir(), name)
	r.must(os.WriteFile(path, sandbox.ContentPack(name), 0o644))
	return path
}

// packsWith returns a game's packs, having added some.
func (r *rig) packsWith(id string, names ...string) packs.Folder {
	folder, err := r.Packs(r.game(id))
	r.must(err)
	for _, name := range names {
		_, err := folder.Add(r.Context(), r.packFile(name), nil)
		r.must(err)
	}
	return folder
}

// expectPacksHeld checks that the pack a.mf can be listed, and that nothing can be changed.
func (r *rig) expectPacksHeld(folder packs.Folder) {
	r.Helper()
	_, addErr := folder.Add(r.Context(), r.packFile("b.mf"), nil)
	for _, err := range []error{addErr, folder.SetEnabled("a.mf", false), folder.Remove("a.mf")} {
		if !errors.Is(err, packs.ErrRunning) {
			r.Errorf("a change gave %v", err)
		}
	}
	if list, err := folder.List(); err != nil || len(list) != 1 || !list[0].Enabled {
		r.Errorf("listed %+v, with %v", list, err)
	}
}

func TestOnlySomeGamesHavePacks(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	_, err := r.Packs(r.game("tlopo"))
	if _, ok := errors.AsType[auth.Invalid](err); !ok {
		t.Errorf("Pirates gave %v", err)
	}
}

func TestUpdateRepairAndUninstallLeavePacksAlone(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	g := r.game("ttr")
	folder := r.packsWith("ttr", "phase_3.mf", "phase_4.mf")
	r.must(folder.SetEnabled("phase_4.mf", false))
	check := func(step string, err error) {
		r.must(err)
		on, _ := os.ReadFile(filepath.Join(g.Dir, "resources", "phase_3.mf"))
		off, _ := os.ReadFile(filepath.Join(g.Dir, "disabled-packs", "phase_4.mf"))
		if !slices.Equal(on, sandbox.ContentPack("phase_3.mf")) || !slices.Equal(off, sandbox.ContentPack("phase_4.mf")) {
			t.Errorf("after %s the packs hold %q and %q", step, on, off)
		}
	}
	check("the install", r.Update(g, games.Options{}, answering()).Wait())
	r.box.PublishToontown(sandbox.File{Name: "phase_3.mf", Content: sandbox.Pack([]byte("newer"))})
	check("an update that retires phase_4.mf", r.Update(g, games.Options{}, answering()).Wait())
	check("Repair", r.Update(g, games.Options{Repair: true}, answering()).Wait())
	removed, err := update.Uninstall(t.Context(), g.Dir)
	check("Uninstall", err)
	if removed == 0 {
		t.Error("Uninstall removed nothing")
	}
}

func TestPacksStayWhileAnyTabPlaysInTheirFolder(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{PlayFor: time.Minute})
	for id, dir := range map[string]string{"twin": "games/clash", "apart": "elsewhere"} {
		r.configure(id, func(g *config.Game) {
			g.Protocol = "clash"
			g.APIURL = r.box.Clash + "/api"
			g.Dir = dir
			g.Command.List = r.game("clash").Command
			g.Env = r.game("clash").Env
		})
	}
	clash, twin, apart := r.packsWith("clash", "a.mf"), r.packsWith("twin"), r.packsWith("apart", "a.mf")
	for _, id := range []string{"clash", "twin"} {
		seat := alice()
		seat.Player = answering()
		r.must(r.Play(r.game(id), games.Options{Detach: true}, seat)[0].Wait())
		r.expectPacksHeld(clash)
		r.expectPacksHeld(twin)
		if err := apart.SetEnabled("a.mf", false); err != nil {
			t.Errorf("a tab with its own folder gave %v", err)
		}
		run := r.Runs.Running()[0]
		r.must(errors.Join(run.Stop(), run.Wait(t.Context())))
	}
	r.must(clash.Remove("a.mf"))
	if entries, _ := os.ReadDir(clash.GameDir); len(entries) != 1 {
		t.Errorf("Clash's folder holds %v", entries)
	}
}

func TestPacksStayWhileAnotherHomeHoldsTheFolder(t *testing.T) {
	r := newRig(t, sandbox.Start(), sandbox.Setup{})
	folder := r.packsWith("ttr", "a.mf")
	_, release, err := update.Hold(t.Context(), folder.GameDir)
	r.must(err)
	r.expectPacksHeld(folder)
	release()
	r.must(folder.Remove("a.mf"))
}

func TestOfManyAddsOfOneNameOnlyOneGoesUnasked(t *testing.T) {
	r := newRig(t, sandbox.Start(), withFiles)
	r.must(r.Update(r.game("ttr"), games.Options{}, answering()).Wait())
	folder := r.packsWith("ttr")
	var adds sync.WaitGroup
	var count atomic.Int64
	for i := range 8 {
		path := r.packFile(fmt.Sprintf("%c.mf", "aA"[i%2]))
		adds.Go(func() {
			added, err := folder.Add(t.Context(), path, nil)
			count.Add(int64(len(added)))
			if err != nil {
				t.Error(err)
			}
		})
	}
	adds.Wait()
	if entries, _ := os.ReadDir(folder.Path()); count.Load() != 1 || len(entries) != 1 {
		t.Errorf("%d were added, and the folder holds %v", count.Load(), entries)
	}
}
