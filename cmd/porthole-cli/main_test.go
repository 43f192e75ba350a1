package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"porthole/auth/accounts"
	"porthole/games/launch"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/dev/suite"
	"porthole/internal/disk"
	"porthole/internal/release"
)

func TestMain(m *testing.M) {
	launch.RunKeeper()
	sandbox.RunGame()
	testscript.Main(suite.Of(m), map[string]func(){
		"porthole-cli": func() {
			releases := release.Channel{Address: os.Getenv("RELEASE_LIST"), PublicKey: os.Getenv("RELEASE_KEY")}
			os.Exit(run(lockableKeyring{authtest.Keyring(os.Getenv("KEYRING"))}, releases))
		},
	})
}

// A lockableKeyring is locked while there is a file with its folder's name and the ending .locked.
type lockableKeyring struct{ authtest.Keyring }

func (k lockableKeyring) isLocked() bool { return disk.Exists(string(k.Keyring) + ".locked") }

func (k lockableKeyring) Get(key string) (string, error) {
	if k.isLocked() {
		return "", accounts.ErrKeyringLocked
	}
	return k.Keyring.Get(key)
}

func (k lockableKeyring) Set(key, secret string) error {
	if k.isLocked() {
		return accounts.ErrKeyringLocked
	}
	return k.Keyring.Set(key, secret)
}

// TestScripts runs each script in testdata with a home, a keyring and a sandbox of its own.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			box := sandbox.Start()
			env.Defer(box.Close)
			env.Values["sandbox"] = box
			root, ring := filepath.Join(env.WorkDir, "home"), filepath.Join(env.WorkDir, "keyring")
			env.Setenv("PORTHOLE_HOME", root)
			env.Setenv("KEYRING", ring)
			env.Setenv("RELEASE_LIST", box.ReleaseList)
			env.Setenv("RELEASE_KEY", sandbox.ReleaseKey())
			env.Setenv("TOONTOWN_FILES", "7")
			if runtime.GOOS == "darwin" { // a Mac gets its program twice: by itself, and in an app
				env.Setenv("TOONTOWN_FILES", "8")
			}
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return errors.Join(os.Mkdir(ring, 0o700), sandboxhome.Write(box, root, sandbox.Setup{ArchiveSize: 20e3}))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "answer": answer, "visits": visits, "sent": sent, "reply": reply, "no-secrets": noSecrets,
			"listen": listen, "await-port": awaitPort, "games-stay": gamesStay, "announce": announce,
		},
	})
}

func boxOf(ts *testscript.TestScript) *sandbox.Sandbox { return ts.Value("sandbox").(*sandbox.Sandbox) }

// exits STATUS ARGUMENT... runs porthole-cli, and checks its exit status and that it printed no secret.
// A script may have replaced config.toml, so it first confines the built-in games that the file leaves out.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(sandboxhome.Confine(filepath.Join(ts.Getenv("PORTHOLE_HOME"), "config.toml"), boxOf(ts).Console))
	status := 0
	err := ts.Exec("porthole-cli", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
	if leak := boxOf(ts).Leak(ts.ReadFile("stdout") + ts.ReadFile("stderr")); leak != "" {
		ts.Fatalf("printed the secret %q", leak)
	}
}

// answer LINE... writes the file "answers". PASSWORD, ODD, CODE and EMAIL stand for the practice secrets.
func answer(ts *testscript.TestScript, _ bool, lines []string) {
	secrets := strings.NewReplacer(
		"PASSWORD", sandbox.Password,
		"ODD", sandbox.OddPassword,
		"CODE", sandbox.Code,
		"EMAIL", sandbox.EmailCode,
		"<CR>", "\r",
	)
	ts.Check(os.WriteFile(ts.MkAbs("answers"), []byte(secrets.Replace(strings.Join(lines, "\n")+"\n")), 0o600))
}

// visits USER... checks whose games have come in, in order.
func visits(ts *testscript.TestScript, _ bool, want []string) {
	var got []string
	for _, visit := range boxOf(ts).Visits() {
		got = append(got, visit.User)
	}
	if strings.Join(got, " ") != strings.Join(want, " ") {
		ts.Fatalf("visits were %q", got)
	}
}

// sent COUNT TEXT checks how many requests held the text.
func sent(ts *testscript.TestScript, _ bool, args []string) {
	if n := len(boxOf(ts).Requests(args[1])); strconv.Itoa(n) != args[0] {
		ts.Fatalf("%d such requests", n)
	}
}

// reply BODY... scripts the servers; with no body they answer for themselves again.
func reply(ts *testscript.TestScript, _ bool, bodies []string) {
	boxOf(ts).Intercept(nil)
	authtest.Script(boxOf(ts), bodies...)
}

// no-secrets checks every file in the home.
func noSecrets(ts *testscript.TestScript, _ bool, _ []string) {
	ts.Check(boxOf(ts).CheckFiles(ts.Getenv("PORTHOLE_HOME")))
}

// announce VERSION [forged] publishes a release of Porthole.
func announce(ts *testscript.TestScript, _ bool, args []string) {
	boxOf(ts).PublishRelease(sandbox.Release{Version: args[0], Notes: "Faster.\nAnd \x1b[31mbetter.", IsForged: len(args) > 1})
}
