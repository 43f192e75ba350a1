package wine_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"porthole/internal/dev/winetest"
	"porthole/internal/install/wine"
)

// A runnerCase is a home, and how the game in one of its prefixes must be started.
type runnerCase struct {
	// files are written in the home. A ^ in their text is the home's path.
	files map[string]string
	// programs are runners, and protons are the folders of builds of Proton.
	programs, protons []string
	// lastProton is the build that has run in the prefix, if one has.
	lastProton string
	// want is the runner's words and then its PROTONPATH, with ^ for the home. wantError is a part of the error.
	want, wantError string
}

// checkRunners gives each case a home that also has the system's Wine, which must be taken only where it is wanted.
func checkRunners(t *testing.T, owner wine.Owner, prefixDir string, cases map[string]runnerCase) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			h := winetest.NewHome(t)
			gameDir := h.Clash(prefixDir)
			c.prepare(h, prefixDir)

			prefix, _ := wine.PrefixOf(gameDir)
			isListed := slices.ContainsFunc(wine.Prefixes(), func(listed wine.Prefix) bool { return listed.Dir == prefix.Dir })
			if prefix.Owner != owner || !isListed {
				t.Fatalf("its owner is %s, and listed is %v", prefix.Owner, isListed)
			}
			runner, err := prefix.Runner()
			got := strings.TrimSpace(strings.Join(runner.Words, " ") + " " + runner.Env["PROTONPATH"])
			got = strings.ReplaceAll(got, h.Dir, "^")
			if got != c.want || err != nil && (c.wantError == "" || !strings.Contains(err.Error(), c.wantError)) {
				t.Errorf("got %q (%v), want %q (%s)", got, err, c.want, c.wantError)
			}
		})
	}
}

func (c runnerCase) prepare(h winetest.Home, prefixDir string) {
	h.Runner("bin/wine")
	for name, text := range c.files {
		h.Write(name, strings.ReplaceAll(text, "^", h.Dir))
	}
	for _, program := range c.programs {
		h.Write(program, "#!/bin/sh\n")
	}
	for _, folder := range c.protons {
		h.Proton(folder)
	}
	if c.lastProton != "" {
		h.RanProton(prefixDir, h.Path(c.lastProton))
	}
}

// with returns a copy of some files that has one more.
func with(files map[string]string, name, text string) map[string]string {
	files = maps.Clone(files)
	files[name] = text
	return files
}

func TestAFolderAndItsProgramAreFoundInAnyCapitals(t *testing.T) {
	h := winetest.NewHome(t)
	folders := []string{"Users/zoe/appdata/LOCAL/corporate clash", "PROGRAM FILES/Corporate clash"}
	for _, folder := range folders {
		h.Write(".wine/drive_c/"+folder+"/corporateclash.EXE", "")
	}
	h.Write(".wine/drive_c/Users/Public/AppData/Local/Corporate Clash/another.exe", "")
	patterns := []string{"users/*/AppData/Local/Corporate Clash", "Program Files/Corporate Clash"}
	got := wine.Prefixes()[0].FoldersWith("CorporateClash.exe", patterns)
	if !slices.Equal(got, []string{h.Path(".wine/drive_c", folders[0]), h.Path(".wine/drive_c", folders[1])}) {
		t.Errorf("got %q", got)
	}
}
