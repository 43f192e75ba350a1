//go:build unix

package steam

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestTheShellGivesTheProgramItsArguments(t *testing.T) {
	dir := filepath.Join(t.TempDir(), `it's "100%" $HOME \ `+"`x`")
	program := filepath.Join(dir, "porthole")
	write(t, program, "#!/bin/sh\nprintf '%s\\n' \"$@\"\n")
	must(t, os.Chmod(program, 0o755))
	args := append(oddWords(), "", "last")
	options := launchOptions(args)
	out, err := exec.Command("/bin/sh", "-c", quoteProgram(program)+" "+options).Output()
	if err != nil || string(out) != strings.Join(args, "\n")+"\n" || strings.Contains(strings.ToLower(options), "%command%") {
		t.Errorf("%s gave %q, %v", options, out, err)
	}
	if readProgram(quoteProgram(program)) != program || startDir(program) != `"`+dir+`"` {
		t.Errorf("the program is read as %s, and starts in %s", readProgram(quoteProgram(program)), startDir(program))
	}
}

func TestWordsAsAPlayerTypesThem(t *testing.T) {
	got := splitWords(`a\ b  'c \"d' "e\f\$" g>log; "open`)
	if want := []string{"a b", `c \"d`, `e\f$`, "g", "log", "open"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
