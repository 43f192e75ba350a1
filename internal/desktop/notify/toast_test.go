package notify

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"porthole/internal/dev/suite"
)

// With HEARD set, the test binary stands in for PowerShell, and writes down what it was given.
func TestMain(m *testing.M) {
	if path := os.Getenv("HEARD"); path != "" {
		_ = os.WriteFile(path, []byte(strings.Join(os.Args[1:], " ")+"\n"+os.Getenv("TOAST_TEXT")), 0o600)
		return
	}
	suite.Of(m).Run()
}

func TestTheWordsAndTheTemporaryFolderStayOutOfTheScript(t *testing.T) {
	const text = `$(calc) "Zoë" ` + "`n"
	dir, name := filepath.Join(t.TempDir(), "Zoë Z"), "powershell"
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	self, _ := os.Executable()
	program, err := os.ReadFile(self)
	if err = errors.Join(err, os.Mkdir(dir, 0o700), os.WriteFile(filepath.Join(dir, name), program, 0o700)); err != nil {
		t.Fatal(err)
	}
	for _, variable := range []string{"PATH", "TEMP", "TMP"} {
		t.Setenv(variable, dir)
	}
	t.Setenv("HEARD", filepath.Join(dir, "heard"))
	err = Toast("app.test", "Porthole", text)
	heard, _ := os.ReadFile(filepath.Join(dir, "heard"))
	command, words, _ := strings.Cut(string(heard), "\n")
	if err != nil || words != text || !strings.Contains(command, "$env:TOAST_TEXT") || strings.ContainsAny(command, `ë"`) {
		t.Errorf("%v, and PowerShell heard %s", err, heard)
	}
}
