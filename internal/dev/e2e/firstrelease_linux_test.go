//go:build packages

package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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

// withoutWarnings returns the JSON that a command has printed. Porthole 0.1 warns of the sandbox's newer keys before it.
func withoutWarnings(output string) string {
	_, elements, _ := strings.Cut(output, "[\n")
	return "[\n" + elements
}

// newFirstReleaseRig deletes the games' logs before the rig looks for secrets, since Porthole 0.1 leaves Toontown's second token in them.
func newFirstReleaseRig(t *testing.T, setup sandbox.Setup) *rig {
	r := newRig(t, setup)
	r.must(r.desk.StartKeyring())
	t.Cleanup(func() {
		r.stopGames()
		r.must(os.RemoveAll(filepath.Join(r.home.Logs, "games")))
	})
	return r
}

func TestPackagesTakeOverFromTheFirstRelease(t *testing.T) {
	program := buildFirstRelease(t)
	r := newFirstReleaseRig(t, sandbox.Setup{ArchiveSize: 20e3, PlayFor: 5 * time.Minute})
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

// interfaceOf returns each command that a program's help names below one, and each of their flags.
func interfaceOf(cli terminal, command ...string) (names []string) {
	help := cli("", append(command, "--help")...)
	_, commands, _ := strings.Cut(help, "Available Commands:\n")
	commands, _, _ = strings.Cut(commands, "\n\n")
	_, flags, _ := strings.Cut(help, "Flags:\n")
	for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(flags, -1) {
		names = append(names, strings.Join(command, " ")+" "+flag)
	}
	for line := range strings.Lines(commands) {
		names = append(names, interfaceOf(cli, append(slices.Clone(command), strings.Fields(line)[0])...)...)
	}
	return names
}

// membersOf returns the path and the type of each member in some JSON.
func membersOf(path string, value any) (members []string) {
	switch v := value.(type) {
	case []any:
		for _, item := range v {
			members = append(members, membersOf(path+"[]", item)...)
		}
	case map[string]any:
		for name, member := range v {
			members = append(members, membersOf(path+"."+name, member)...)
		}
	}
	return append(members, fmt.Sprintf("%s %T", path, value))
}

func TestPackagesKeepTheFirstReleasesInterface(t *testing.T) {
	program := buildFirstRelease(t)
	r := newFirstReleaseRig(t, sandbox.Setup{})
	r.terminalOf(program)(sandbox.Password, "play", "ttr", "--user", "alice", "--remember")
	describe := func(cli terminal) []string {
		all := interfaceOf(cli)
		for _, command := range []string{"games", "accounts list", "status"} {
			var value any
			r.must(json.Unmarshal([]byte(withoutWarnings(cli("", append(strings.Fields(command), "--json")...))), &value))
			all = append(all, membersOf(command, value)...)
		}
		return all
	}
	promised, present := describe(r.terminalOf(program)), describe(r.linuxTerminal())
	for _, name := range promised {
		if !slices.Contains(present, name) {
			t.Errorf("gone: %s", name)
		}
	}
	if !slices.Contains(promised, "play --user") || !slices.Contains(promised, "accounts list[].has_secret bool") {
		t.Error("its interface was not read")
	}
	mistakes := []string{"play", "play nowhere", "games --nonsense", "play ttr --user nobody", "update clash", "accounts forget ttr x"}
	for _, words := range mistakes {
		_, before := r.run(program, strings.Fields(words)...)
		if _, now := r.run(filepath.Join(bin, "porthole-cli"), strings.Fields(words)...); now != before {
			t.Errorf("%s exited with %d, and now does with %d", words, before, now)
		}
	}
}
