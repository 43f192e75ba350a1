package main

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
)

// TestPacksScripts runs the scripts that need packs, which a script's text cannot hold. They find them in their folder.
func TestPacksScripts(t *testing.T) {
	one := sandbox.ContentPack("one")
	files := map[string][]byte{
		"one.mf":   one,
		"short.mf": one[:len(one)-1],
		"set.zip": sandbox.Zip(
			sandbox.Member{Name: "Set/two.mf", Body: string(sandbox.ContentPack("two"))},
			sandbox.Member{Name: "Set/read me.txt", Body: "Enjoy"},
		).Data,
	}
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "packs"),
		Setup: func(env *testscript.Env) error {
			box := sandbox.Start()
			env.Defer(box.Close)
			env.Values["sandbox"] = box
			root := filepath.Join(env.WorkDir, "home")
			env.Setenv("PORTHOLE_HOME", root)
			env.Setenv("KEYRING", t.TempDir())
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			err := sandboxhome.Write(box, root, sandbox.Setup{ArchiveSize: 20e3})
			for name, data := range files {
				err = errors.Join(err, os.WriteFile(filepath.Join(env.WorkDir, name), data, 0o600))
			}
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "answer": answer, "sent": sent, "games-stay": gamesStay,
		},
	})
}
