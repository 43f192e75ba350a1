package catalog

import (
	"slices"
	"testing"

	"porthole/internal/config"
	"porthole/internal/home"
)

func TestALastWrapperComesJustBeforeTheGame(t *testing.T) {
	for _, entry := range []config.Game{
		{Wrapper: config.Words{Line: "boost"}},
		{Wrapper: config.Words{Line: "HUD=1 boost %COMMAND% -w"}},
		{Wrapper: config.Words{List: []string{"boost", "%command%", "-w"}}},
		{Wrapper: config.Words{List: []string{"HUD=1 boost %command%"}}},
		{Args: config.Words{Line: "boost %command% -w"}},
	} {
		entry.ID = "tlopo"
		entry.AddLastWrapper("wine")
		g := Build(home.At(t.TempDir()), entry, nil)
		if g.Problem != nil || !slices.Equal(g.Wrapper, []string{"boost", "wine"}) {
			t.Errorf("wrapper %q and args %q give %q (%v)", entry.Wrapper, entry.Args, g.Wrapper, g.Problem)
		}
	}
}
