package packs_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"porthole/internal/dev/mounttest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/fault"
	"porthole/internal/packs"
)

func TestLinksAreMovedAndRemovedWithoutTouchingTheirTargets(t *testing.T) {
	r := newRig(t)
	target := r.write(filepath.Join(r.GameDir, "phase_3.mf"), sandbox.ContentPack("target"))
	r.must(os.MkdirAll(r.Path(), 0o755))
	r.must(os.Symlink(target, r.onPath("absolute.mf")))
	r.must(os.Symlink("../../phase_3.mf", r.onPath("relative.mf")))
	for _, name := range []string{"absolute.mf", "relative.mf"} {
		r.must(r.SetEnabled(name, false))
	}
	r.expect("(absolute.mf=target) (relative.mf=target)")
	r.must(r.SetEnabled("relative.mf", true))
	r.expect("(absolute.mf=target) relative.mf=target")
	r.must(r.adding(r.download("relative.mf", sandbox.ContentPack("new")))())
	r.must(r.Remove("absolute.mf"))
	r.expect("relative.mf=new")
	if data, _ := os.ReadFile(target); !slices.Equal(data, sandbox.ContentPack("target")) {
		t.Errorf("the target now holds %q", data)
	}

	r.must(os.Symlink("nowhere", r.onPath("broken.mf")))
	if list, _ := r.List(); list[0] != (packs.Pack{Name: "broken.mf", Enabled: true}) {
		t.Errorf("listed %+v", list)
	}
	r.must(r.Remove("broken.mf"))
	r.expect("relative.mf=new")
}

func TestANamedPipeIsRefusedWithoutWaiting(t *testing.T) {
	r := newRig(t)
	path := filepath.Join(r.downloads, "pipe.mf")
	r.must(syscall.Mkfifo(path, 0o600))
	r.refuses(r.adding(path), "pipe.mf", "is not a content pack")
}

func TestPacksOnASmallDiskOfTheirOwn(t *testing.T) {
	if !mounttest.Enter(t) {
		return
	}
	r := newRig(t)
	mounttest.Disk(t, r.Path(), "64k")
	r.must(r.adding(r.download("a.mf", sandbox.ContentPack("a")))())
	r.must(os.Symlink(r.download("b.mf", sandbox.ContentPack("b")), r.onPath("b.mf")))
	r.must(r.SetEnabled("a.mf", false))
	r.must(r.SetEnabled("b.mf", false))
	r.expect("(a.mf=a) (b.mf=b)")
	r.must(r.SetEnabled("a.mf", true))
	r.expect("a.mf=a (b.mf=b)")

	large := strings.Repeat("x", 100_000)
	r.putOff("large.mf", large)
	for _, action := range []func() error{
		r.adding(r.download("a.mf", sandbox.ContentPack(large))),
		func() error { return r.SetEnabled("large.mf", true) },
	} {
		if err := r.unchangedBy(action); fault.Of(err) != fault.DiskFull {
			t.Errorf("a full disk gave %v", err)
		}
	}
}
