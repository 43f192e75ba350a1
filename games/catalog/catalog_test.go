package catalog

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"porthole/assets"
	"porthole/internal/home"
)

func load(t *testing.T, text string) (*Catalog, home.Home) {
	t.Helper()
	h := home.At(t.TempDir())
	if err := os.WriteFile(h.ConfigFile, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := Load(h, nil)
	if err != nil {
		t.Fatal(err)
	}
	return c, h
}

func TestBuiltInGamesAndTheirOverrides(t *testing.T) {
	const ownServer = "[games.mine]\nprotocol='ttr'\napi_url='http://lan.test'\nallow_http=true\ndir='here'\n"
	c, h := load(t, ownServer+"[games.TTR]\ncdn_url='cdn.test'\n")
	mine, _ := c.Find("Mine")
	if mine != c.Games[len(c.Games)-1] || !mine.Unencrypted || mine.Dir != filepath.Join(h.Root, "here") || mine.Links() != nil {
		t.Errorf("mine is %+v", mine)
	}
	if ttr := c.Games[0]; ttr.Name != "Toontown Rewritten" || ttr.Origin != "" || ttr.Playable() == nil {
		t.Errorf("an entry with one address kept a built-in one: %+v", ttr)
	}
	if tlopo := c.Games[1]; tlopo.Origin != "https://api.tlopo.com:443" || tlopo.Dir != filepath.Join(h.Games, "tlopo") {
		t.Errorf("tlopo is %+v", tlopo)
	}
}

func TestABadEntryIsOnlyItsOwnProblem(t *testing.T) {
	for entry, want := range map[string]string{
		"[games.x]\nname='X'":                                 "needs a protocol",
		"[games.ttr]\nprotocol='gopher'":                      `"gopher" is not one of`,
		"[games.x]\nprotocol='ttr'\napi-url='a.test'":         "needs an api_url",
		"[games.ttr]\napi_url='http://a.test'":                "plain HTTP",
		"[games.tlopo]\napi_url='API.piratesonline.co'":       "which the game has left",
		"[games.tlopo]\ndownload_url='cdn.piratesonline.co.'": "download_url is at piratesonline.co",
		"[games.ttr]\ncdn_url='piratesonline.co'":             "cdn_url is at piratesonline.co",
		"[games.ttr]\ndir='$NOT_SET/Games'":                   "dir names $NOT_SET",
		"[games.ttr]\nca_file='%NOT_SET%/a.pem'":              "ca_file names %NOT_SET%",
		"[games.ttr]\ncommand='${NOT_SET}/run'":               "command names ${NOT_SET}",
		"[games.ttr]\nwrapper='prepare && %command%'":         "wrapper needs a shell",
		"[games.ttr]\nwrapper='sh -c \"x; %command%\"'":       "wrapper needs a shell",
		"[games.ttr]\nportrait_url='http://a.test'":           "portrait_url is plain HTTP",
		"[games.ttr]\ncompanion='perhaps'":                    "true or false",
		"[games.ttr]\ncompanion_port=70000":                   "must be a port",
		"[games.ttr]\nwatch={a=1}":                            "list of names",
		"[games.ttr]\nplatform='amiga'":                       "platform must be",
		"[games.ttr]\nca_file='missing.pem'":                  "ca_file cannot be read",
		"[games.ttr]\nca_file='config.toml'":                  "no PEM certificate",
		"[games.ttr]\ncommand='\"open'":                       "never closed",
		"[games.ttr]\nhidden='perhaps'":                       "true or false",
		"[games.'../up']\nprotocol='ttr'\napi_url='up.test'":  "an id may hold only",
	} {
		c, _ := load(t, entry)
		var problems []string
		for _, g := range c.Games {
			if g.Problem != nil {
				problems = append(problems, g.Problem.Error())
			}
			if g.Problem != nil && g.Flow != nil {
				t.Errorf("%s: a bad entry can log in", entry)
			}
		}
		if len(problems) != 1 || !strings.Contains(problems[0], want) {
			t.Errorf("%s: problems are %q", entry, problems)
		}
	}
}

func TestEveryKindHasItsArt(t *testing.T) {
	for _, kind := range append(slices.Clone(kinds), unknownKind) {
		if len(assets.Art(kind.Art)) == 0 {
			t.Errorf("%s has no picture named %q", kind.Protocol, kind.Art)
		}
	}
}
