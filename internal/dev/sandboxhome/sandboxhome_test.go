package sandboxhome

import (
	"os"
	"strings"
	"testing"

	"porthole/games/catalog"
	"porthole/internal/dev/sandbox"
	"porthole/internal/home"
	"porthole/internal/web"
)

func homeWith(t *testing.T, text string) (*sandbox.Sandbox, home.Home) {
	t.Helper()
	box := sandbox.StartInMemory()
	t.Cleanup(box.Close)
	h := home.At(t.TempDir())
	if err := os.WriteFile(h.ConfigFile, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return box, h
}

func TestEveryBuiltInGameThatIsLeftOutIsHiddenAndPointedAtTheServer(t *testing.T) {
	box, h := homeWith(t, "[games.TTR]\napi_url = 'own.invalid'")
	for range 2 { // the second time must not add the entries again
		if err := Confine(h.ConfigFile, box.Console); err != nil {
			t.Fatal(err)
		}
	}
	c, err := catalog.Load(h, box.Dial)
	if err != nil {
		t.Fatal(err)
	}
	if len(c.Games) != len(catalog.BuiltIn()) || c.Config.Warnings != nil {
		t.Errorf("there are %d games, and the warnings %q", len(c.Games), c.Config.Warnings)
	}
	for _, g := range c.Games {
		isConfined := g.Hidden && strings.HasSuffix(g.Origin, strings.TrimPrefix(box.Console, "http:")) && g.Files == nil
		isAsWritten := !g.Hidden && g.Origin == web.Origin("https://own.invalid")
		if g.Problem != nil || g.ID == "ttr" && !isAsWritten || g.ID != "ttr" && !isConfined {
			t.Errorf("%s is at %q, hidden %v, %v", g.ID, g.Origin, g.Hidden, g.Problem)
		}
	}
}

func TestAnEntryThatWouldKeepItsRealAddressIsAnError(t *testing.T) {
	box, h := homeWith(t, "[games.clash]\nhidden = true\n")
	if err := Confine(h.ConfigFile, box.Console); err == nil || !strings.Contains(err.Error(), "gives clash no address") {
		t.Errorf("the error is %v", err)
	}
}

func TestAFileThatCannotBeReadIsLeftAsItIs(t *testing.T) {
	const broken = "[games.ttr"
	box, h := homeWith(t, broken)
	err := Confine(h.ConfigFile, box.Console)
	if now, _ := os.ReadFile(h.ConfigFile); err != nil || string(now) != broken {
		t.Errorf("it holds %q, %v", now, err)
	}
}
