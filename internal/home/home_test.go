package home

import (
	"path/filepath"
	"testing"
)

// These places hold what players have stored, so they may never move.
func TestUsualFolders(t *testing.T) {
	for _, name := range []string{"APPDATA", "LOCALAPPDATA", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"} {
		t.Setenv(name, "")
	}
	for system, want := range map[string][3]string{
		"windows": {"u/AppData/Roaming/Porthole/config.toml", "u/AppData/Local/Porthole/state", "u/AppData/Local/Porthole/logs"},
		"darwin": {
			"u/Library/Application Support/Porthole/config.toml",
			"u/Library/Application Support/Porthole/state",
			"u/Library/Logs/Porthole",
		},
		"linux": {"u/.config/porthole/config.toml", "u/.local/share/porthole/state", "u/.local/state/porthole/logs"},
	} {
		h := systemDefault(system, "u")
		if got := [3]string{filepath.ToSlash(h.ConfigFile), filepath.ToSlash(h.State), filepath.ToSlash(h.Logs)}; got != want {
			t.Errorf("%s: got %q, want %q", system, got, want)
		}
	}
}

func TestRelativeHomeIsMadeAbsolute(t *testing.T) {
	t.Setenv(Variable, "portable")
	if h, err := Find(); err != nil || !filepath.IsAbs(h.Games) || filepath.Base(h.Root) != "portable" {
		t.Errorf("got %+v, %v", h, err)
	}
}
