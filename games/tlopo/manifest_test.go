package tlopo

import (
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"porthole/games"
	"porthole/internal/config"
)

const manifest = `{"files": {"res/a b#.mf": {"path": "res", "hash": "5DA15c4", "patches": ["x"]}, "n": {"hash": 1234567}}, ` +
	`"server-version": "1"}`

func TestTheProgramIsFetchedEvenIfUnlisted(t *testing.T) {
	for platform, want := range map[games.Platform]string{games.Windows: "tlopo.exe", games.Linux: "tlopo"} {
		m, err := source{platform: platform}.parse([]byte(manifest))
		if err != nil || m.Exec != want || len(m.Files) != 3 || m.Files[2].Remote != want+".bz2" || m.Files[2].Hash != "" {
			t.Fatalf("%s: %+v, %v", platform, m, err)
		}
		if f := m.Files[1]; f.Remote != "res/a%20b%23.mf.bz2" || f.Hash != "5da15c4" {
			t.Errorf("got %+v", f)
		}
	}
	if m, err := (source{}).parse([]byte(`{"exec": "./n",` + manifest[1:])); err != nil || m.Exec != "n" || len(m.Files) != 2 {
		t.Errorf("%+v, %v", m, err)
	}
}

func TestWineGoesBeforeThePlaceholderInAnyLetterCase(t *testing.T) {
	for _, placeholder := range []string{"%command%", "%COMMAND%", "%Command%"} {
		asLine := config.Words{Line: "boost " + placeholder + " -w"}
		asList := config.Words{List: []string{"boost", placeholder, "-w"}}
		for _, wrapper := range []config.Words{asLine, asList} {
			entry := config.Game{Wrapper: wrapper}
			useWindowsBuild(&entry)
			want := "boost wine " + placeholder + " -w"
			if got := entry.Wrapper.String(); got != want {
				t.Errorf("%+v became %q, want %q", wrapper, got, want)
			}
		}
	}
}

func TestWineIsAddedOnlyWhereNothingElseWouldRunTheGame(t *testing.T) {
	type entry struct{ wrapper, args, dir string }
	cases := map[entry]string{
		{wrapper: "gamemoderun"}:                 "gamemoderun wine",
		{wrapper: "gamemoderun /opt/bin/wine64"}: "gamemoderun /opt/bin/wine64",
		{wrapper: "mangohud umu-run"}:            "mangohud umu-run",
		{wrapper: "%command% wine.log"}:          "wine %command% wine.log",
		{args: "wine %command%"}:                 "wine %command%",
		{args: "wine.log"}:                       "winewine.log",
	}
	if runtime.GOOS == "linux" {
		cases[entry{dir: "/p/drive_c/TLOPO"}] = ""
		cases[entry{dir: "/p/drive_c/TLOPO", wrapper: "A=1 gamemoderun %command%"}] = "A=1 gamemoderun %command%"
		cases[entry{dir: "/p/drive_c/TLOPO", wrapper: "boost"}] = "boost wine"
	}
	for before, want := range cases {
		after := config.Game{Dir: before.dir, Wrapper: config.Words{Line: before.wrapper}, Args: config.Words{Line: before.args}}
		useWindowsBuild(&after)
		if got := after.Wrapper.String() + after.Args.String(); got != want {
			t.Errorf("%+v became %q, want %q", before, got, want)
		}
	}
}

func FuzzManifest(f *testing.F) {
	f.Add([]byte(manifest))
	f.Add([]byte(`{"exec": "../up",` + manifest[1:]))
	f.Fuzz(func(t *testing.T, data []byte) {
		for platform := range platformFolders {
			m, err := source{platform: platform}.parse(data)
			if err != nil || m.Check(string(platform)) != nil {
				continue
			}
			for _, file := range m.Files {
				unhashed := len(file.Hash) < 7 && file.Path != m.Exec
				if !filepath.IsLocal(file.Path) || !filepath.IsLocal(m.Exec) || strings.ContainsAny(file.Remote, `\?#`) || unhashed {
					t.Errorf("accepted %+v", file)
				}
			}
		}
	})
}
