//go:build unix

package catalog

import (
	"fmt"
	"strings"
	"testing"
)

func TestLaunchOptionsFollowTheShellsRules(t *testing.T) {
	user := setUser(t)
	t.Setenv("LIBS", "/a b")
	for line, want := range map[string]string{
		`P="$LIBS:/usr/\$LIB/x.so" Q='/usr/$LIB' %command%`: `map[P:/a b:/usr/$LIB/x.so Q:/usr/$LIB] [] []`,
		`WINEPREFIX=~/My\ Prefix wine %command%`:            `map[WINEPREFIX:USER/My Prefix] ["wine"] []`,
		`A=$LIBS B=$A boost %command% --cfg=$HOME/c *`:      `map[A:/a b B:/a b] ["boost"] ["--cfg=USER/c" "*"]`,
		`%command% > log`:       "needs a shell",
		`%command% &`:           "needs a shell",
		`A=$(date) %command%`:   "needs a shell",
		`first; %command%`:      "needs a shell",
		`boost "open %command%`: "needs a shell",
	} {
		c, _ := load(t, "[games.ttr]\nwrapper = \x27\x27\x27"+line+"\x27\x27\x27")
		g := c.Games[0]
		got := fmt.Sprintf("%v %q %q", g.Env, g.Wrapper, g.Args)
		if g.Problem != nil {
			got = g.Problem.Error()
		}
		if !strings.Contains(got, strings.ReplaceAll(want, "USER", user)) {
			t.Errorf("%s gave %s", line, got)
		}
	}
}
