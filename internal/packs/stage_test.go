package packs_test

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"testing"

	"porthole/internal/dev/sandbox"
)

func TestWhatAKilledAddLeftIsNoPackAndIsCleanedLater(t *testing.T) {
	r := newRig(t)
	if gameDir := os.Getenv("PACKS_TEST_GAME"); gameDir != "" {
		r.GameDir = gameDir
		_, err := r.Add(t.Context(), os.Getenv("PACKS_TEST_FILE"), func(string) (bool, error) {
			fmt.Println("asking")
			_, err := io.ReadAll(os.Stdin)
			return false, err
		})
		t.Fatalf("it was not killed, and ended with %v", err)
	}
	r.putOn("a.mf", "old")
	self, err := os.Executable()
	r.must(err)
	other := exec.Command(self, "-test.run=^"+t.Name()+"$")
	other.Env = append(os.Environ(), "PACKS_TEST_GAME="+r.GameDir, "PACKS_TEST_FILE="+r.download("a.mf", sandbox.ContentPack("new")))
	other.Env = append(other.Env, "TMPDIR="+r.downloads) // a killed test cannot remove its own temporary folders
	_, err = other.StdinPipe()
	r.must(err)
	output, err := other.StdoutPipe()
	r.must(err)
	r.must(other.Start())
	_, err = bufio.NewReader(output).ReadString('\n')
	r.must(err)

	// While the other process lives, its stage is not a leftover.
	r.must(r.unchangedBy(func() error { return r.SetEnabled("a.mf", true) }))
	r.must(other.Process.Kill())
	_ = other.Wait()

	entries, _ := os.ReadDir(r.Path())
	if list, _ := r.List(); len(list) != 1 || len(entries) != 2 {
		t.Errorf("the folder holds %v, and lists %v", entries, list)
	}
	r.must(r.adding(r.download("b.mf", sandbox.ContentPack("b")))())
	r.expect("a.mf=old b.mf=b")
}
