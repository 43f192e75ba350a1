package drive

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"porthole/internal/dev/mounttest"
)

func TestAnUnpluggedDriveIsNoDeletedFolder(t *testing.T) {
	if !mounttest.Enter(t) {
		return
	}
	root := t.TempDir()
	r := Register{State: t.TempDir()}
	usualParents = func() []string { return []string{root + "/media"} }
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	expect := func(dir, drive string) {
		t.Helper()
		got := ""
		if missing, ok := errors.AsType[*MissingError](r.Check(root + dir)); ok {
			got = missing.Drive[len(root):]
		}
		if got != drive {
			t.Errorf("for %s the missing drive is %q, want %q", dir, got, drive)
		}
	}
	install := func(dir string) {
		must(os.MkdirAll(filepath.Join(root, dir, "resources"), 0o755))
		r.Note(root + dir)
	}

	unplug := mounttest.Disk(t, root+"/data", "1m")
	must(os.Symlink(root+"/data/Games", root+"/link"))
	for _, dir := range []string{"/data/Games/ttr", "/data", "/link/tlopo", "/own/Games/ttr", "/media/plain/ttr", "/media/direct"} {
		install(dir)
	}
	for _, dir := range []string{"/data/Games/ttr", "/own", "/media/plain/ttr", "/media/direct"} {
		must(os.RemoveAll(root + dir))
	}
	for _, deleted := range []string{"/data/Games/ttr", "/own/Games/ttr", "/media/plain/ttr", "/media/direct", "/never/installed"} {
		expect(deleted, "")
	}
	unplug()
	for _, dir := range []string{"/data/Games/ttr", "/data", "/link/tlopo"} {
		expect(dir, "/data")
	}
	expect("/link/never-seen", "/data/Games")
	must(os.MkdirAll(root+"/data/Games/ttr", 0o755))
	expect("/data/Games/ttr", "") // the player has made it on purpose

	mountTable = root + "/fstab"
	must(os.WriteFile(mountTable, []byte("# drives\n/dev/a / ext4\n/dev/b "+root+`/big\040disk/ ext4 nofail`), 0o600))
	expect("/big disk/ttr", "/big disk")
	expect("/big disk 2/ttr", "")

	expect("/media/stick/ttr", "/media/stick")
	unplug = mounttest.Disk(t, root+"/media/stick", "1m")
	expect("/media/stick/ttr", "")
	unplug()
	expect("/media/stick/ttr", "/media/stick")
}
