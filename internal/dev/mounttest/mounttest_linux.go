package mounttest

import (
	"os"
	"os/exec"
	"syscall"
	"testing"
)

const insideVariable = "MOUNTTEST_INSIDE"

// Enter reports whether the test may mount disks. If it may not yet, Enter runs it again in a
// namespace of its own, which needs no root, and the caller returns.
func Enter(t *testing.T) bool {
	t.Helper()
	if os.Getenv(insideVariable) != "" {
		return true
	}
	self, _ := os.Executable()
	inner := exec.Command(self, "-test.run=^"+t.Name()+"$")
	inner.Env = append(os.Environ(), insideVariable+"=1")
	inner.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	if out, err := inner.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
	return false
}

// Disk mounts an empty disk of a size such as "64k" at dir, until unplug or the test's end.
func Disk(t *testing.T, dir, size string) (unplug func()) {
	t.Helper()
	err := os.MkdirAll(dir, 0o755)
	if err == nil {
		err = syscall.Mount("disk", dir, "tmpfs", 0, "size="+size)
	}
	if err != nil {
		t.Fatal(err)
	}
	unplug = func() { _ = syscall.Unmount(dir, syscall.MNT_DETACH) }
	t.Cleanup(unplug)
	return unplug
}
