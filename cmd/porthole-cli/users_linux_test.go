package main

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

// The users of the tests, who need not exist, and a group that both are in.
const (
	aliceID  = 61001
	bobID    = 61002
	carolID  = 61003
	familyID = 61000
)

var withFiles = sandbox.Setup{ArchiveSize: 20e3}

// asUser returns the person as a user with that id, who owns their folder. Only root can become another user.
func (p person) asUser(id uint32) person {
	if os.Getuid() != 0 {
		p.Skip("only root can run a program as another user")
	}
	p.must(filepath.Walk(p.folder, func(path string, _ fs.FileInfo, err error) error {
		return errors.Join(err, os.Chown(path, int(id), int(id)))
	}))
	p.runsAs = &syscall.Credential{Uid: id, Gid: id, Groups: []uint32{familyID}}
	return p
}

func (p person) keepingToontownIn(dir string) person {
	p.must(config.EditGame(p.path("home/config.toml"), "ttr", func(g *config.Game) { g.Dir = dir }))
	return p
}

func TestRootDoesNotBeginInAnotherUsersHome(t *testing.T) {
	root := newComputer(t).newPerson("alice", withFiles)
	alice := root.asUser(aliceID)
	before := describeTree(alice.folder)
	root.exits(2, "play", "ttr", "--user", "alice", "--remember").saying("61001", "without sudo").without("Password")
	root.exits(2, "update", "ttr")
	root.exits(0, "--version")
	// A home that is not there yet would be made in her folder, as root's.
	root.variables = []string{"PORTHOLE_HOME="}
	root.exits(2, "accounts", "passphrase")
	if after := describeTree(alice.folder); after != before {
		t.Errorf("root changed\n%s\ninto\n%s", before, after)
	}
	alice.exits(0, "play", "ttr", "--user", "alice", "--remember").without("Warning")
}

func TestAFileOfRootsIsNeverCalledDamaged(t *testing.T) {
	alice := newComputer(t).newPerson("alice", withFiles).asUser(aliceID)
	alice.exits(0, "play", "ttr", "--user", "alice", "--remember")
	wrongAdvice := []string{"is damaged", "afresh", "delete", "no account is remembered"}
	for _, c := range []struct {
		name, command string
		status        int
		then          string
	}{
		{"state/accounts.json", "play ttr", 2, "--user"},
		{"state/accounts.json", "play ttr --user alice --user bob", 0, "Password for alice"},
		{"state/accounts.json", "accounts list", 0, ""},
		{"state/accounts.json", "accounts forget --all", 1, ""},
		{"state/keyring.json", "play ttr --user bob --remember", 0, "Password for bob"},
		{"state/keyring.json", "play ttr --user alice", 0, "Password for alice"},
		{"state/.accounts.json.lock", "play ttr --user alice --remember", 0, "Password for alice"},
		{"state/runs", "play ttr --user carol", 1, ""},
		{"state", "play ttr --user carol", 1, ""},
		{"config.toml", "games", 2, ""},
		{"games/ttr/.porthole/installed.json", "update ttr", 1, ""},
	} {
		alice.box.PublishToontown(sandbox.File{Name: "a", Content: sandbox.Pack([]byte(c.name + c.command))})
		path := alice.path("home/" + c.name)
		info, err := os.Stat(path)
		alice.must(errors.Join(err, os.Chown(path, 0, 0), os.Chmod(path, info.Mode()&0o700)))
		output := alice.exits(c.status, strings.Fields(c.command)...)
		output.saying(path, "belongs to root", "sudo chown -R 61001 ", c.then).without(wrongAdvice...)
		if c.status != 0 {
			output.without("Password for")
		}
		alice.must(errors.Join(os.Chown(path, aliceID, aliceID), os.Chmod(path, info.Mode())))
	}
	alice.exits(0, "play", "ttr", "--user", "alice").without("Warning", "Password")
}

// makeSharedFolder makes the folder named shared, in which the whole family may write.
func (c *computer) makeSharedFolder() {
	dir := filepath.Join(c.dir, "shared")
	c.must(errors.Join(os.Mkdir(dir, 0o775), os.Chown(dir, 0, familyID), os.Chmod(dir, fs.ModeSetgid|0o775)))
}

func TestTwoUsersShareAGamesFolder(t *testing.T) {
	for _, platform := range []string{"linux", "macos"} {
		c := newComputer(t)
		dir := filepath.Join(c.dir, "shared/Toontown")
		newUser := func(name string, id uint32) person {
			p := c.newPerson(name, withFiles).keepingToontownIn(dir)
			c.must(config.EditGame(p.path("home/config.toml"), "ttr", func(g *config.Game) { g.Platform = platform }))
			return p.asUser(id)
		}
		alice, bob := newUser("alice", aliceID), newUser("bob", bobID)
		c.makeSharedFolder()
		pack := filepath.Join(c.dir, "a.mf")
		c.must(os.WriteFile(pack, sandbox.ContentPack("a"), 0o644))

		alice.exits(0, "play", "ttr", "--user", "alice", "--remember")
		alice.exits(0, "packs", "add", "ttr", pack)
		bob.exits(0, "update", "ttr").saying("checked")
		bob.exits(0, "packs", "disable", "ttr", "a.mf")
		c.box.PublishToontown(sandbox.File{Name: "new/phase_3.mf", Content: sandbox.Pack([]byte("patched"))})
		bob.exits(0, "play", "ttr", "--user", "bob", "--remember").without("Warning")
		alice.exits(0, "packs", "enable", "ttr", "a.mf")

		c.expectModes(dir, func(mode fs.FileMode) bool { return mode&0o062 == 0o060 })
		for _, private := range []string{"home/state", "home/logs", "home/config.toml"} {
			c.expectModes(alice.path(private), func(mode fs.FileMode) bool { return mode&0o077 == 0 })
		}
	}
}

func (c *computer) expectModes(dir string, isRight func(fs.FileMode) bool) {
	c.Helper()
	c.must(filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		if err == nil && !isRight(info.Mode()) {
			c.Errorf("%s has the mode %v", path, info.Mode())
		}
		return err
	}))
}

func TestAFolderThatItsOwnerHasNotSharedCanBePlayedAndNamesThem(t *testing.T) {
	c := newComputer(t)
	dir := filepath.Join(c.dir, "shared/Toontown")
	alice := c.newPerson("alice", withFiles).keepingToontownIn(dir).asUser(aliceID)
	bob := c.newPerson("bob", withFiles).keepingToontownIn(dir).asUser(bobID)
	c.makeSharedFolder()
	alice.exits(0, "update", "ttr")
	// These are the modes that Porthole 0.2 gives.
	c.must(filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		return errors.Join(err, os.Chmod(path, info.Mode()&^0o020))
	}))
	c.must(errors.Join(os.Chmod(dir+"/.porthole/installed.json", 0o600), os.Chmod(dir+"/.porthole/installed.spare", 0o600)))

	bob.exits(0, "play", "ttr", "--user", "bob")
	c.box.PublishToontown(sandbox.File{Name: "phase_3.mf", Content: sandbox.Pack([]byte("patched"))})
	bob.exits(1, "update", "ttr").saying("belongs to the user 61001", "chmod -R g+rwX", dir).without("damaged", "chown")
}

func TestNoCureReachesBeyondWhatIsPortholes(t *testing.T) {
	c := newComputer(t)
	alice := c.newPerson("alice", withFiles).asUser(aliceID)
	bob := c.newPerson("bob", withFiles).asUser(bobID)
	useFolder := func(dir string) { alice = alice.keepingToontownIn(dir).asUser(aliceID) }

	useFolder(bob.path("Games/Toontown"))
	c.must(os.Chmod(bob.folder, 0o755))
	alice.exits(1, "update", "ttr").saying(bob.folder, "belongs to the user 61002").without("chmod", "chown")

	useFolder(alice.path("disk/Toontown"))
	c.must(os.Mkdir(alice.path("disk"), 0o755))
	alice.exits(1, "update", "ttr").saying(alice.path("disk"), "belongs to root").without("chmod", "chown")

	// A game that a brother has installed in her folder is still his to update.
	useFolder(alice.path("Toontown"))
	c.must(os.MkdirAll(alice.path("Toontown/.porthole"), 0o755))
	c.must(errors.Join(os.Chown(alice.path("Toontown"), bobID, bobID), os.Chown(alice.path("Toontown/.porthole"), bobID, bobID)))
	alice.exits(1, "update", "ttr").saying("chmod -R g+rwX '" + alice.path("Toontown") + "'").without("chown")

	certificate := alice.path("home/sandbox.pem")
	c.must(os.Chown(certificate, 0, 0))
	alice.exits(2, "play", "tachyon", "--user", "alice").saying("61001 '" + certificate + "'")
}

func TestOneCommandGetsBackAllThatRootHasMade(t *testing.T) {
	alice := newComputer(t).newPerson("alice", withFiles).asUser(aliceID)
	var folders string
	for _, name := range []string{"state", "logs", "games"} {
		alice.must(os.MkdirAll(alice.path("home/"+name+"/ttr"), 0o700))
		folders += " '" + alice.path("home/"+name) + "'"
	}
	alice.exits(1, "play", "ttr", "--user", "alice").saying("sudo chown -R 61001" + folders)
	alice.exits(1, "accounts", "passphrase").saying("belongs to root", "New passphrase")
}

func TestAnotherUsersGameHoldsUpOnlyTheFolderThatItRunsFrom(t *testing.T) {
	c := newComputer(t)
	shared := filepath.Join(c.dir, "shared/Toontown")
	alice := c.newPerson("alice", withFiles).keepingToontownIn(shared).asUser(aliceID)
	bob := c.newPerson("bob", withFiles).asUser(bobID)
	carol := c.newPerson("carol", withFiles).asUser(carolID)
	// Others may look into her folders, but nobody plays from them.
	c.must(errors.Join(os.Chmod(carol.folder, 0o755), os.Chmod(carol.path("home"), 0o755)))
	c.makeSharedFolder()
	publish := func(data string) {
		c.box.PublishToontown(
			sandbox.File{Name: "TTREngine", Content: sandbox.Pack([]byte("#!/bin/sh\necho ready; read line\n"))},
			sandbox.File{Name: "phase_3.mf", Content: sandbox.Pack([]byte(data))},
		)
	}
	publish("first")
	for _, p := range []person{alice, bob, carol} {
		p.exits(0, "update", "ttr")
	}
	bobsOwn := bob.path("home/games/ttr")
	for _, game := range []struct {
		dir, program string
		// alicesStatus is that of her update of the shared folder.
		alicesStatus int
	}{
		{shared, shared + "/TTREngine", exitFailed},
		{shared, "./TTREngine", exitFailed},
		{bobsOwn, bobsOwn + "/TTREngine", exitDone},
	} {
		running := exec.Command(game.program)
		running.Dir = game.dir
		running.SysProcAttr = &syscall.SysProcAttr{Credential: bob.runsAs}
		input, inputErr := running.StdinPipe()
		output, outputErr := running.StdoutPipe()
		c.must(errors.Join(inputErr, outputErr, running.Start()))
		_, err := output.Read(make([]byte, 1))
		c.must(err)

		publish(game.program)
		alice.exits(game.alicesStatus, "update", "ttr")
		carol.exits(exitDone, "update", "ttr")
		_ = input.Close()
		_ = running.Wait()
	}
}

// With NO_LOCKS set, the kernel answers each flock of this process and its children as a share without locks does.
func init() {
	if os.Getenv("NO_LOCKS") == "" {
		return
	}
	rules := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS}, // the number of the call
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_FLOCK, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO | uint32(unix.ENOLCK)},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
	}
	filter := unix.SockFprog{Len: uint16(len(rules)), Filter: &rules[0]}
	_ = unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
	const forEveryThread = unix.SECCOMP_FILTER_FLAG_TSYNC
	_, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, forEveryThread, uintptr(unsafe.Pointer(&filter)))
	if errno != 0 {
		panic(errno)
	}
}

func TestADiskWithoutLocksIsNamedWithItsCure(t *testing.T) {
	p := newComputer(t).newPerson("alice", withFiles)
	pack := p.path("a.mf")
	p.must(os.WriteFile(pack, sandbox.ContentPack("a"), 0o644))
	p.variables = []string{"NO_LOCKS=1"}
	p.exits(1, "update", "ttr").saying(p.path("home/games/ttr"), "cannot lock files", "Choose a folder on this computer")
	for _, command := range []string{"play clash --user alice", "packs add ttr " + pack, "accounts group ttr us alice"} {
		p.exits(1, strings.Fields(command)...).saying(p.path("home/state"), "cannot lock files", "PORTHOLE_HOME").without("Password")
	}
}
