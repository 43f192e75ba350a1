package catalog_test

import (
	"net/url"
	"slices"
	"testing"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/home"
	"porthole/internal/web"
)

// A built-in game that the sandbox's home leaves out would keep its real address in every test.
func TestTheSandboxStandsInForEveryKind(t *testing.T) {
	box, h := sandbox.StartInMemory(), home.At(t.TempDir())
	defer box.Close()
	if err := sandboxhome.Write(box, h.Root, sandbox.Setup{}); err != nil {
		t.Fatal(err)
	}
	c, err := catalog.Load(h, box.Dial)
	if err != nil {
		t.Fatal(err)
	}
	for _, g := range c.Games {
		if origin, _ := url.Parse(g.Origin); g.Problem != nil || !web.IsLoopback(origin.Hostname()) {
			t.Errorf("%s is at %q, %v", g.ID, g.Origin, g.Problem)
		}
		if g.Companion != nil && g.Companion.Ports()[0] != box.CompanionPort() {
			t.Errorf("%s has the companion ports %v", g.ID, g.Companion.Ports())
		}
	}
	for _, kind := range slices.Concat(catalog.BuiltIn(), catalog.Hosted()) {
		if !slices.ContainsFunc(c.Games, func(g *games.Game) bool { return g.Kind == kind }) {
			t.Errorf("the sandbox has no %s server", kind.Protocol)
		}
	}
}
