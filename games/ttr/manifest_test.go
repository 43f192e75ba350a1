package ttr

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"porthole/games"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

var manifest = strings.ReplaceAll(`{
 "all.mf": {"dl": "all%20.bz2", "hash": "H", "compHash": "H",
  "patches": {"H": {"filename": "p", "patchHash": "H", "compPatchHash": "H"}, "bad": {}}},
 "TTREngine": {"dl": "e", "hash": "H", "only": ["linux2"], "patches": []},
 "TTREngine.exe": {"dl": "e", "hash": "H", "only": ["win32"]},
 "TTREngine64.exe": {"dl": "e", "hash": "H", "only": ["win64"]},
 "Toontown Rewritten": {"dl": "e", "hash": "H", "only": ["darwin"]}
}`, `"H"`, `"`+strings.Repeat("Ab", 20)+`"`)

func TestEachPlatformGetsItsFilesAndProgram(t *testing.T) {
	programs := map[games.Platform]string{games.Linux: "TTREngine", games.Windows: "TTREngine64.exe", games.MacOS: "Toontown Rewritten"}
	for platform, program := range programs {
		m, err := parse([]byte(manifest), platform)
		if err != nil || len(m.Files) != 2 || m.Files[0].Path != program || m.Exec != program {
			t.Fatalf("%s: %+v, %v", platform, m, err)
		}
		if all := m.Files[1]; all.Remote != "all%20.bz2" || len(all.Deltas) != 1 || all.Deltas[all.Hash].Remote != "p" {
			t.Errorf("all.mf is %+v", all)
		}
	}
	for _, name := range []string{"Toontown Rewritten.app", "Toontown Rewritten.app.zip", "engine.zip"} {
		m, err := parse([]byte(strings.Replace(manifest, "Toontown Rewritten", name, 1)), games.MacOS)
		if err != nil || m.Exec != "Toontown Rewritten.app/Contents/MacOS/TTREngine" {
			t.Errorf("%s: %+v, %v", name, m, err)
		}
	}
}

func TestANamedManifestStaysUnderTheCDN(t *testing.T) {
	s := source{Site: games.Site{Addresses: games.Addresses{CDN: "https://cdn.test/t"}}}
	for named, want := range map[string]string{
		"/content/m.txt": "content/m.txt", "content/m": "content/m", "https://cdn.test/t/m": "m",
		"https://evil.test/m": "", "//evil.test/m": "", "/../m": "", "/%2e%2e/m": "", "https://cdn.test/other": "",
	} {
		if got, err := s.Resolve(named); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: %q, %v", named, got, err)
		}
	}
}

func TestMirrorsComeInOrderAndNeverStepDown(t *testing.T) {
	authtest.Run(t, "lists", func(t *testing.T, box *sandbox.Sandbox, client *web.Client) {
		at := box.Toontown
		addresses := games.Addresses{API: at + "/api", CDN: at + "/cdn", Download: at + "/patches"}
		s := source{Site: games.Site{Client: client, Addresses: addresses}}
		if got := s.mirrors(t.Context()); !slices.Equal(got, []string{at + "/mirror-one", at + "/mirror-two", at + "/patches"}) {
			t.Errorf("got %q", got)
		}
		s.CDN = "https://cdn.test"
		authtest.Script(box, `["http://plain.test/", "file:///etc", "https://safe.test/"]`)
		if got := s.mirrors(t.Context()); fmt.Sprint(got) != "[https://safe.test "+at+"/patches]" {
			t.Errorf("got %q", got)
		}
	})
}

func FuzzManifest(f *testing.F) {
	f.Add([]byte(manifest))
	f.Add([]byte(strings.Replace(manifest, "all.mf", "../up", 1)))
	f.Fuzz(func(t *testing.T, data []byte) {
		for platform := range executables {
			m, err := parse(data, platform)
			if err != nil || m.Check(string(platform)) != nil {
				continue
			}
			for _, file := range m.Files {
				if !filepath.IsLocal(file.Path) || strings.Contains(file.Path, `\`) || len(file.Hash) != 40 {
					t.Errorf("accepted %+v", file)
				}
			}
		}
	})
}
