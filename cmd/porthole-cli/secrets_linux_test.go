package main

import (
	"bufio"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"porthole/games/launch"
	"porthole/internal/dev/sandbox"
)

// startClash plays Clash with a login that is not remembered, and returns once the game runs.
func (p person) startClash(cmd *exec.Cmd) {
	cmd.Stdin = strings.NewReader(sandbox.Password + "\n")
	output, err := cmd.StdoutPipe()
	p.must(err)
	p.must(cmd.Start())
	_, err = bufio.NewReader(output).ReadString('\n')
	p.must(err)
	p.Cleanup(p.stopGames)
}

func (p person) stopGames() {
	for _, run := range (launch.Registry{State: p.path("home/state"), Logs: p.path("home/logs")}).Running() {
		p.must(run.Stop())
		_ = run.Wait(p.Context())
	}
}

func TestClosingTheTerminalRevokesATokenThatIsNotRemembered(t *testing.T) {
	p := newComputer(t).newPerson("alice", sandbox.Setup{PlayFor: time.Minute})
	cmd := p.command("play", "clash", "--user", "alice")
	p.startClash(cmd)
	// A terminal that closes sends the signal twice: once by way of the shell, and once when the shell has gone.
	p.box.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if strings.HasSuffix(r.URL.Path, "revoke_self") {
			_ = cmd.Process.Signal(syscall.SIGHUP)
		}
		next.ServeHTTP(w, r)
	})
	p.must(cmd.Process.Signal(syscall.SIGHUP))
	_ = cmd.Wait()
	if cmd.ProcessState.ExitCode() != exitCancelled || p.box.LongTokens() != 0 {
		t.Errorf("it ended as %v, and the server knows %d tokens", cmd.ProcessState, p.box.LongTokens())
	}
}

func TestUnderNohupAClosedTerminalEndsNothing(t *testing.T) {
	p := newComputer(t).newPerson("alice", sandbox.Setup{PlayFor: time.Minute})
	cmd := p.command("play", "clash", "--user", "alice")
	cmd.Args[2] = "trap '' HUP; " + cmd.Args[2]
	p.startClash(cmd)
	p.must(cmd.Process.Signal(syscall.SIGHUP))
	p.stopGames()
	err := cmd.Wait()
	if err != nil || p.box.LongTokens() != 0 {
		t.Errorf("it ended with %v, and the server knows %d tokens", err, p.box.LongTokens())
	}
}

func TestAPipeThatHasLostItsReaderLeavesNoToken(t *testing.T) {
	p := newComputer(t).newPerson("alice", sandbox.Setup{})
	reader, writer, err := os.Pipe()
	p.must(err)
	p.must(reader.Close())
	defer writer.Close()
	cmd := p.command("play", "clash", "--user", "alice")
	cmd.Stdin = strings.NewReader(sandbox.Password + "\n")
	cmd.Stdout = writer
	err = cmd.Run()
	if err != nil || p.box.LongTokens() != 0 {
		t.Errorf("it ended with %v, and the server knows %d tokens", err, p.box.LongTokens())
	}
}

func TestARestoredBackupIsToldOfAndGetsItsLoginsOnceTheOriginalHasGone(t *testing.T) {
	p := newComputer(t).newPerson("alice", sandbox.Setup{})
	p.exits(0, "play", "ttr", "--user", "alice", "--remember")
	p.must(os.Rename(p.path("home"), p.path("home.old")))
	p.must(os.CopyFS(p.path("home"), os.DirFS(p.path("home.old"))))

	before := describeTree(p.folder)
	for _, listing := range []string{"games", "accounts list", "installs clash", "packs list ttr"} {
		p.exits(0, strings.Fields(listing)...).saying("Warning:", "copy", p.path("home.old"), "saved logins")
	}
	if after := describeTree(p.folder); after != before {
		t.Errorf("listing changed\n%s\ninto\n%s", before, after)
	}
	p.exits(0, "play", "ttr").saying(p.path("home.old"), "Password for alice")

	p.must(os.Mkdir(p.path("attic"), 0o700))
	p.must(os.Rename(p.path("home.old"), p.path("attic/home.old")))
	before = describeTree(p.folder)
	p.exits(0, "accounts", "list").saying("saved").without("Warning")
	if after := describeTree(p.folder); after != before {
		t.Errorf("listing changed\n%s\ninto\n%s", before, after)
	}
	p.exits(0, "play", "ttr").without("Warning", "Password")
}
