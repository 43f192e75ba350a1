package steam

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestARunningProgramIsFoundByName(t *testing.T) {
	self, err := os.Executable()
	must(t, err)
	if !isProgramRunning(strings.ToUpper(filepath.Base(self))) || isProgramRunning("no such program.exe") {
		t.Error("this test is not found, or a program that does not run is")
	}
}

func TestQuotingForWindows(t *testing.T) {
	got := launchOptions([]string{"--group", `say "hi" $5 100%`, "--home", `C:\My Games\`, "%command%"})
	if want := `--group "say \"hi\" $5 100%" --home "C:\My Games\\" %"c"ommand%`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	const program = `C:\100% $Mine\porthole.exe`
	if quoteProgram(program) != `"`+program+`"` || startDir(program) != `"C:\100% $Mine"` {
		t.Errorf("%s starts in %s", quoteProgram(program), startDir(program))
	}
}
