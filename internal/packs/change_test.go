package packs_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"porthole/internal/dev/sandbox"
	"porthole/internal/packs"
)

func TestListShowsWhatThePlayerCopiedIn(t *testing.T) {
	r := newRig(t)
	r.must(r.unchangedBy(func() error {
		r.expect("")
		return nil
	}))
	r.putOn("c.mf", "c")
	r.putOn("B.MF", "b")
	r.putOff("a.mf", "a")
	r.putOn("._c.mf", "notes")
	r.putOn("c.mf.txt", "text")
	r.putOn("folder.mf/d.mf", "d")
	r.running = true
	r.expect("(a.mf=a) B.MF=b c.mf=c")
}

func TestSwitchingAndRemoving(t *testing.T) {
	r := newRig(t)
	r.putOn("Pack.mf", "a")
	r.putOn("b.mf", "b")
	r.must(r.unchangedBy(func() error {
		for range 2 {
			r.must(r.SetEnabled("pack.MF", false))
			r.expect("b.mf=b (Pack.mf=a)")
		}
		return errors.Join(r.SetEnabled("Pack.mf", true), r.SetEnabled("Pack.mf", true))
	}))
	r.must(r.SetEnabled("b.mf", false))
	r.must(r.Remove("b.mf"))
	r.expect("Pack.mf=a")
	r.must(r.Remove("PACK.mf"))
	r.expect("")
}

func TestSwitchingOverwritesNothing(t *testing.T) {
	r := newRig(t)
	r.putOn("a.mf", "on")
	r.putOff("a.mf", "off")
	r.putOn("b.mf", "on")
	r.putOff("B.mf", "off")
	r.putOff("c.mf", "off")
	r.must(os.Mkdir(r.onPath("c.mf"), 0o755))
	r.refuses(func() error { return r.SetEnabled("a.mf", true) }, "a.mf", "twice")
	r.refuses(func() error { return r.SetEnabled("a.mf", false) }, "a.mf", "twice")
	r.refuses(func() error { return r.SetEnabled("B.mf", true) }, "B.mf", "twice")
	r.refuses(func() error { return r.SetEnabled("b.mf", false) }, "b.mf", "twice")
	r.refuses(func() error { return r.SetEnabled("c.mf", true) }, "c.mf", "a folder")
	r.refuses(func() error { return r.Remove("b.MF") }, "b.MF", "more than one")

	r.must(r.Remove("a.mf"))
	r.expect("a.mf=on (B.mf=off) b.mf=on (c.mf=off)")
	r.putOff("a.mf", "off")
	r.must(r.RemoveListed(packs.Pack{Name: "a.mf", Enabled: true}))
	r.expect("(a.mf=off) (B.mf=off) b.mf=on (c.mf=off)")
}

func TestANameReachesNothingButAPack(t *testing.T) {
	r := newRig(t)
	r.putOn("a.mf", "a")
	r.putOn("notes.txt", "notes")
	r.putOn("folder.mf/b.mf", "b")
	r.putOn("../default/phase_3.mf", "the game's")
	archive := r.write(filepath.Join(r.GameDir, "phase_3.mf"), sandbox.ContentPack("the game's"))
	for _, name := range []string{
		"", ".", "..", "*.mf", "notes.txt", "folder.mf", "folder.mf/b.mf", "./a.mf", "phase_3.mf", archive,
		"../phase_3.mf", "../../phase_3.mf", `..\..\phase_3.mf`, "../default/phase_3.mf",
	} {
		const cause = "is not one of this game's packs"
		r.refuses(func() error { return r.Remove(name) }, name, cause)
		r.refuses(func() error { return r.RemoveListed(packs.Pack{Name: name, Enabled: true}) }, name, cause)
		r.refuses(func() error { return r.SetEnabled(name, false) }, name, cause)
		r.refuses(func() error { return r.SetEnabled(name, true) }, name, cause)
	}
}

func TestNothingChangesWhileTheGameRuns(t *testing.T) {
	r := newRig(t)
	r.putOn("a.mf", "a")
	r.putOff("b.mf", "b")
	r.running = true
	for name, action := range map[string]func() error{
		"add":           r.adding(r.download("c.mf", sandbox.ContentPack("c"))),
		"disable":       func() error { return r.SetEnabled("a.mf", false) },
		"enable":        func() error { return r.SetEnabled("b.mf", true) },
		"remove":        func() error { return r.Remove("b.mf") },
		"remove listed": func() error { return r.RemoveListed(packs.Pack{Name: "b.mf"}) },
	} {
		if err := r.unchangedBy(action); !errors.Is(err, packs.ErrRunning) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}
