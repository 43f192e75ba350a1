package assets

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/BurntSushi/toml"
)

func TestTheWindowHasTheIconThatThePackagesHave(t *testing.T) {
	var app struct{ Details struct{ Icon string } }
	if _, err := toml.DecodeFile("../FyneApp.toml", &app); err != nil {
		t.Fatal(err)
	}
	if named, err := os.ReadFile(filepath.Join("..", app.Details.Icon)); err != nil || !bytes.Equal(named, Icon) {
		t.Errorf("%s is not the embedded icon: %v", app.Details.Icon, err)
	}
}

func TestNoNameGivesAPictureAndAMisspeltOneDoesNot(t *testing.T) {
	if unnamed, misspelt := Art(""), Art("harbor"); len(unnamed) == 0 || misspelt != nil {
		t.Errorf("no name gives %d bytes, and a misspelt one %d", len(unnamed), len(misspelt))
	}
}
