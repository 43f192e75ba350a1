package main

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
)

// A computer is a sandbox and a folder that any user may enter, with the program in it.
// It is for what a script cannot do: signals, other users and their umasks.
type computer struct {
	*testing.T

	box *sandbox.Sandbox
	dir string
}

func newComputer(t *testing.T) *computer {
	c := &computer{T: t, box: sandbox.Start(), dir: t.TempDir()}
	t.Cleanup(c.box.Close)
	c.must(os.Chmod(filepath.Dir(c.dir), 0o755))
	c.must(os.Chmod(c.dir, 0o755))
	self, err := os.Executable()
	c.must(err)
	program, err := os.ReadFile(self)
	c.must(err)
	c.must(os.WriteFile(c.program(), program, 0o755))
	return c
}

func (c *computer) program() string { return filepath.Join(c.dir, "porthole-cli") }

func (c *computer) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

// A person has a folder of their own on a computer, with a home and a keyring in it.
type person struct {
	*computer

	folder string
	// runsAs is nil for the user who runs the tests.
	runsAs    *syscall.Credential
	variables []string
}

func (c *computer) newPerson(name string, setup sandbox.Setup) person {
	p := person{computer: c, folder: filepath.Join(c.dir, name)}
	c.must(os.MkdirAll(p.path("keyring"), 0o700))
	setup.Game = c.program()
	c.must(sandboxhome.Write(c.box, p.path("home"), setup))
	return p
}

func (p person) path(name string) string { return filepath.Join(p.folder, name) }

// command returns porthole-cli with the umask of a system on which each user has a group of their own.
func (p person) command(args ...string) *exec.Cmd {
	cmd := exec.Command("sh", append([]string{"-c", `umask 002; exec "$@"`, "sh", p.program()}, args...)...)
	cmd.Dir = p.dir
	cmd.Env = append([]string{
		"PATH=/usr/bin:/bin",
		"HOME=" + p.folder,
		"PORTHOLE_HOME=" + p.path("home"),
		"KEYRING=" + p.path("keyring"),
		"GORACE=atexit_sleep_ms=0",
	}, p.variables...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: p.runsAs}
	return cmd
}

// exits runs a command with the practice password as its input, checks its exit status, and returns what it printed.
func (p person) exits(status int, args ...string) said {
	p.Helper()
	cmd := p.command(args...)
	cmd.Stdin = strings.NewReader(strings.Repeat(sandbox.Password+"\n", 2))
	var output bytes.Buffer
	cmd.Stdout = &output
	cmd.Stderr = &output
	_ = cmd.Run()
	if cmd.ProcessState.ExitCode() != status {
		p.Errorf("%q ended as %v, and said:\n%s", args, cmd.ProcessState, &output)
	}
	return said{T: p.T, text: output.String()}
}

// said is what a command has printed.
type said struct {
	*testing.T

	text string
}

// saying checks that the parts are there, in this order.
func (s said) saying(parts ...string) said {
	s.Helper()
	rest := s.text
	for _, part := range parts {
		_, after, found := strings.Cut(rest, part)
		if !found {
			s.Errorf("%q is missing, or out of its place, in:\n%s", part, s.text)
			break
		}
		rest = after
	}
	return s
}

func (s said) without(parts ...string) {
	s.Helper()
	for _, part := range parts {
		if strings.Contains(strings.ToLower(s.text), strings.ToLower(part)) {
			s.Errorf("%q should not be in:\n%s", part, s.text)
		}
	}
}

// describeTree returns a line for each file and folder below dir, which differs after any change to it.
func describeTree(dir string) string {
	var lines strings.Builder
	_ = filepath.Walk(dir, func(path string, info fs.FileInfo, _ error) error {
		lines.WriteString(path + " " + info.ModTime().String() + "\n")
		return nil
	})
	return lines.String()
}
