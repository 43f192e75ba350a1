package suite

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestMain(m *testing.M) { Of(m).Run() }

func TestACopyUnderAnyNameRunsNoTests(t *testing.T) {
	const isCopy = "IS_COPY"
	if os.Getenv(isCopy) != "" {
		t.Fatal("the copy ran the tests")
	}
	self, _ := os.Executable()
	program, err := os.ReadFile(self)
	path := filepath.Join(t.TempDir(), "A Game That Nobody Knows.exe")
	err = errors.Join(err, os.WriteFile(path, program, 0o700))
	if err != nil {
		t.Fatal(err)
	}
	for _, arguments := range [][]string{nil, {"--fullscreen"}, {"play", "test.run"}} {
		game := exec.Command(path, arguments...)
		game.Env = append(os.Environ(), isCopy+"=1")
		output, _ := game.CombinedOutput()
		if game.ProcessState.ExitCode() != 2 || !strings.Contains(string(output), "is a test program") {
			t.Errorf("with %q it ended as %v, and said %s", arguments, game.ProcessState, output)
		}
	}
}
