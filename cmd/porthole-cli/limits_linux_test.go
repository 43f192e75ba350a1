package main

import (
	"errors"
	"os"
	"strings"
	"syscall"
	"testing"
)

func TestEachFileThatIsVastOrNoFileIsRefusedByName(t *testing.T) {
	p := newComputer(t).newPerson("alice", withFiles)
	p.exits(0, "play", "ttr", "--user", "alice", "--remember")
	vast := func(path string) error { return errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, 64<<30)) }
	pipe := func(path string) error { return syscall.Mkfifo(path, 0o600) }
	endless := func(path string) error { return os.Symlink("/dev/zero", path) }
	for _, c := range []struct {
		name, command string
		status        int
		// isNeeded is false for a file that Porthole does without, and need not mention.
		isNeeded bool
	}{
		{"config.toml", "games", 2, true},
		{"sandbox.pem", "play tachyon --user alice", 2, true},
		{"state/accounts.json", "accounts list", 0, true},
		{"state/keyring.json", "accounts forget ttr alice", 1, true},
		{"state/secrets.json", "play ttr --user bob --remember", 0, true},
		{"state/played.json", "accounts list", 0, false},
		{"state/drives.json", "update ttr", 0, false},
		{"games/ttr/.porthole/installed.json", "update ttr", 0, false},
		{"games/ttr/.porthole/journal.json", "update ttr", 0, false},
	} {
		path := p.path("home/" + c.name)
		for _, create := range []func(string) error{vast, pipe, endless} {
			_ = os.Rename(path, path+".kept") // some are not there
			p.must(create(path))
			output := p.exits(c.status, strings.Fields(c.command)...)
			if c.isNeeded {
				output.saying(path + " is ")
			}
			p.must(os.RemoveAll(path))
			_ = os.Rename(path+".kept", path)
		}
	}
}

func TestAFileOfCountlessEntriesIsRefusedByName(t *testing.T) {
	p := newComputer(t).newPerson("alice", withFiles)
	path := p.path("home/state/accounts.json")
	p.must(os.Mkdir(p.path("home/state"), 0o700))
	p.must(os.WriteFile(path, []byte(`{"version":1,"data":{"accounts":[`+strings.Repeat("{},", 100_000)+"{}]}}"), 0o600))
	p.exits(1, "accounts", "group", "ttr", "us").saying(path, "more than 32,768 entries")
}

func TestAnAnswerWithoutEndIsRefused(t *testing.T) {
	cmd := newComputer(t).newPerson("alice", withFiles).command("play", "clash", "--user", "alice")
	cmd.Stdin = strings.NewReader(strings.Repeat("a", 1<<20))
	output, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != exitUsage || !strings.Contains(string(output), "longer than 64 KiB") {
		t.Errorf("it ended as %v, and said %.300s", cmd.ProcessState, output)
	}
}
