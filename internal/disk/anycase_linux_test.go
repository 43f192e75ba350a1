package disk

import (
	"os"
	"path/filepath"
	"testing"
)

func TestANameIsSpeltAsTheDiskHasIt(t *testing.T) {
	dir := t.TempDir()
	for _, made := range []string{"Resources/ContentPacks", "Été", "twin", "Twin"} {
		if err := os.MkdirAll(filepath.Join(dir, made), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	folder := NewSpeller(dir)
	for _, c := range []struct{ asked, want string }{
		{"resources/contentpacks", "Resources/ContentPacks"},
		{"RESOURCES/contentpacks/New.mf", "Resources/ContentPacks/New.mf"},
		{"éTÉ", "Été"},
		{"twin/a", "twin/a"},
		{"Twin/a", "Twin/a"},
		{"Lib/one.dll", "Lib/one.dll"},
		{"lib/two.dll", "Lib/two.dll"},
	} {
		if got := folder.Spell(c.asked); got != c.want {
			t.Errorf("%s is spelt %s, want %s", c.asked, got, c.want)
		}
	}
	if got, want := PathInAnyCase(dir, "resources"), filepath.Join(dir, "Resources"); got != want {
		t.Errorf("the path is %s, want %s", got, want)
	}
}
