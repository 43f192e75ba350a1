//go:build packages

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"porthole/internal/dev/sandbox"
)

// firstRelease is the commit of Porthole 0.1.
const firstRelease = "b9958ec751ccdf9bf62ca7efd28743b1107c2901"

func buildFirstRelease(t *testing.T) (cli string) {
	source := t.TempDir()
	sh(t, "sh", "-c", `git -C "$0" archive "$1" | tar -C "$2" -xf -`, checkout(), firstRelease, source)
	sh(t, "env", "-C", source, "CGO_ENABLED=0", "go", "build", "-o", "porthole-cli", "./cmd/porthole-cli")
	return filepath.Join(source, "porthole-cli")
}

func TestPackagesTakeOverFromTheFirstRelease(t *testing.T) {
	program := buildFirstRelease(t)
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3, PlayFor: 5 * time.Minute})
	r.must(r.desk.StartKeyring())
	old, current := r.terminalOf(program), r.linuxTerminal()
	const passphrase = "a few words"
	old(sandbox.Password, "play", "ttr", "--user", "alice", "--remember", "--detach")
	r.awaitVisits("alice")
	old(sandbox.Password, "play", "clash", "--user", "bob", "--remember", "--detach")
	r.awaitVisits("alice bob")
	old("", "accounts", "group", "ttr", "family", "alice")
	old(passphrase, "accounts", "passphrase")
	old(sandbox.Password+"\n"+passphrase, "play", "signal", "--user", "alice", "--remember", "--detach")
	r.awaitVisits("alice bob alice")
	if _, err := os.Stat(filepath.Join(r.home.State, "secrets.json")); err != nil {
		t.Fatal(err)
	}
	withoutWarnings := func(output string) string { return output[strings.Index(output, "[\n"):] }
	accountsBefore := withoutWarnings(old("", "accounts", "list", "--json"))

	if running := r.running(); len(running) != 3 {
		t.Fatalf("%d of its games are found", len(running))
	}
	r.stopGames()
	if accounts := current("", "accounts", "list", "--json"); accounts != accountsBefore {
		t.Errorf("the accounts were\n%s\nand are\n%s", accountsBefore, accounts)
	}
	downloads := len(r.box.Requests(".bz2"))
	current("", "play", "ttr", "--group", "family", "--detach")
	r.awaitVisits("alice bob alice alice")
	current("", "play", "clash", "--detach")
	r.awaitVisits("alice bob alice alice bob")
	current(passphrase, "play", "signal", "--detach")
	r.awaitVisits("alice bob alice alice bob alice")
	if again := len(r.box.Requests(".bz2")) - downloads; again != 0 {
		t.Errorf("%d files of its install were downloaded again", again)
	}
}
