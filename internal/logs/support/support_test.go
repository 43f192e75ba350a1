package support

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"porthole/internal/home"
)

func TestBundleHoldsLogsAndNoSecret(t *testing.T) {
	h := home.At(t.TempDir())
	file := func(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }
	const settings = `# sec-1
proxy='me:sec-13@p.test'
[games.ttr]
wrapper='KEY=sec-14 %command%'
api_url='https://me:sec-2@a.test'
command='run --pin sec-3'
args=['sec-4']
env={KEY='sec-5'}
note='sec-6'`
	const gameLog = `started with sec-3 sec-4 sec-5
TTR_PLAYCOOKIE=sec-7
"token": "sec-8"
Bearer sec-9
Successful login: sec-12-long
again sec-12-long
the end`
	err := os.CopyFS(h.Root, fstest.MapFS{
		"config.toml":           file(settings),
		"logs/porthole.log":     file("window open"),
		"logs/games/1.log":      file(gameLog),
		"state/secrets.json":    file("sec-10"),
		"games/ttr/logs/ow.log": file("sec-11"),
	})
	if err != nil {
		t.Fatal(err)
	}
	data, err := Bundle(h)
	if err != nil {
		t.Fatal(err)
	}
	archive, _ := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	var all strings.Builder
	for _, f := range archive.File {
		text, _ := fs.ReadFile(archive, f.Name)
		all.Write(text)
	}
	for text, wanted := range map[string]bool{"sec-": false, "window open": true, "the end": true, "sets KEY": true, `runs "run"`: true} {
		if strings.Contains(all.String(), text) != wanted {
			t.Errorf("%q in the bundle is %v:\n%s", text, !wanted, &all)
		}
	}
}
