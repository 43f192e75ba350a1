package proxy

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"testing"

	"golang.org/x/sys/windows/registry"
)

// It changes the user's own settings, so it does that only in a Wine prefix, which is thrown away.
func TestWindowsSettingsAreHeeded(t *testing.T) {
	if os.Getenv("WINEPREFIX") == "" {
		t.Skip("only under Wine")
	}
	const settings = `Software\Microsoft\Windows\CurrentVersion\Internet Settings`
	key, _, err := registry.CreateKey(registry.CURRENT_USER, settings, registry.SET_VALUE)
	if err != nil {
		t.Fatal(err)
	}
	defer key.Close()
	err = errors.Join(
		key.SetStringValue("ProxyServer", "127.0.0.1:3128"),
		key.SetStringValue("ProxyOverride", "*.lan;<local>"),
		key.SetDWordValue("ProxyEnable", 1),
	)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = key.SetDWordValue("ProxyEnable", 0) }()
	for host, want := range map[string]string{"game.test": "http://127.0.0.1:3128", "den.lan": "<nil>", "den": "<nil>"} {
		if got, err := For(t.Context(), "", &url.URL{Scheme: "https", Host: host}); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: %v, %v", host, got, err)
		}
	}
}
