package release

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"porthole"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

const installerName = "porthole-99.0.0-windows-setup.exe"

var installer = bytes.Repeat([]byte("MZ installer "), 1000)

func TestOnlyWhatTheSignedListNamesIsLeftToRun(t *testing.T) {
	serve := func(name string, content []byte) func(*sandbox.Sandbox) {
		return func(box *sandbox.Sandbox) { box.PutReleaseFile(name, content) }
	}
	publish := func(r sandbox.Release) func(*sandbox.Sandbox) {
		return func(box *sandbox.Sandbox) { box.PublishRelease(r) }
	}
	sign := func(list string) func(*sandbox.Sandbox) {
		return func(box *sandbox.Sandbox) { box.PublishReleaseList([]byte(list), false) }
	}
	endlessInstaller := func(box *sandbox.Sandbox) {
		box.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			for strings.HasSuffix(r.URL.Path, ".exe") && r.Context().Err() == nil {
				w.Write(installer)
			}
			next.ServeHTTP(w, r)
		})
	}
	const head = `{"version":"99.0.0","page":"https://porthole.example","unknown":[1]`
	const unsigned, unlisted = "failed: …does not have Porthole's signature…", "failed: …not the one that Porthole's signed list names…"
	for name, c := range map[string]struct {
		spoil func(*sandbox.Sandbox)
		want  string
	}{
		"all is well":          {func(*sandbox.Sandbox) {}, "ok"},
		"a changed list":       {serve("latest.json", []byte(head+"}")), unsigned},
		"a bad signature":      {serve("latest.json.minisig", []byte("untrusted comment: x\nAAAA\n")), unsigned},
		"an empty signature":   {serve("latest.json.minisig", nil), unsigned},
		"another key":          {publish(sandbox.Release{Version: "99.0.0", Installer: installer, IsForged: true}), unsigned},
		"an older version":     {publish(sandbox.Release{Version: "0.0.9", Installer: installer}), "failed: …no longer on offer"},
		"this version":         {publish(sandbox.Release{Version: porthole.App().Version}), "failed: …no longer on offer"},
		"a path for a version": {publish(sandbox.Release{Version: "99.0.0/../x"}), "failed: …cannot be read…"},
		"a wrong hash":         {serve(installerName, bytes.ToUpper(installer)), unlisted},
		"too short":            {serve(installerName, installer[1:]), unlisted},
		"too long":             {serve(installerName, append(bytes.Clone(installer), 0)), unlisted},
		"endless":              {endlessInstaller, unlisted},
		"a list past 1 MiB":    {sign(head + "}" + strings.Repeat(" ", web.MiB)), "failed: …too large (over 1 MiB)…"},
		"no installer":         {sign(head + "}"), "failed: …no installer…"},
		"no page":              {sign(`{"version":"99.0.0","page":"file:///etc"}`), "failed: …cannot be read…"},
		"a plain address": {
			sign(head + `,"packages":[{"kind":"windows-setup.exe","url":"http://porthole.example/a.exe"}]}`), "failed: …no installer…",
		},
	} {
		authtest.Run(t, name, func(t *testing.T, box *sandbox.Sandbox, client *web.Client) {
			box.PublishRelease(sandbox.Release{Version: "99.0.0", Installer: installer})
			c.spoil(box)
			dir := t.TempDir()
			var share float64
			list, err := Channel{Address: box.ReleaseList, PublicKey: sandbox.ReleaseKey()}.Latest(t.Context(), client)
			if err == nil {
				_, err = list.DownloadInstaller(t.Context(), client, dir, func(now float64) { share = now })
			}
			authtest.Match(t, authtest.Outcome(err), c.want)
			left, _ := os.ReadDir(dir)
			saved, _ := os.ReadFile(filepath.Join(dir, installerName))
			if err != nil && len(left) > 0 || err == nil && (len(left) != 1 || !bytes.Equal(saved, installer) || share != 1) {
				t.Errorf("the folder has %v, and the progress is %v", left, share)
			}
		})
	}
}

func TestVersionsAreComparedAsNumbers(t *testing.T) {
	own := porthole.App().Version
	isNewer := map[string]bool{"0.100.0": true, "10.0.0": true, own: false, own + "-rc1": false, "0.0.100": false, "": false}
	for version, want := range isNewer {
		if got := (News{Version: version}).IsNewer(); got != want {
			t.Errorf("%q is newer than %s: %v", version, own, got)
		}
	}
}

func TestAChannelNeedsAKeyAndASafeAddress(t *testing.T) {
	wholeKeyFile := "untrusted comment: a key\n" + sandbox.ReleaseKey()
	for channel, want := range map[Channel]string{
		{Address: "https://porthole.example/latest.json", PublicKey: sandbox.ReleaseKey()}: "ok",
		{Address: "http://porthole.example/latest.json", PublicKey: sandbox.ReleaseKey()}:  "failed: …is not https",
		{Address: "https://porthole.example/latest.json", PublicKey: wholeKeyFile}:         "failed: …no spaces…",
		{Address: "https://porthole.example/latest.json", PublicKey: "RWQ"}:                "failed: …key…cannot be read…",
	} {
		authtest.Match(t, authtest.Outcome(channel.Validate()), want)
	}
	if OwnChannel().Exists() {
		t.Error("a build that was not packaged has a channel")
	}
}

func TestOneCheckADay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		memory := Memory{State: t.TempDir()}
		claims := func(after time.Duration, want bool) {
			t.Helper()
			time.Sleep(after)
			if got := memory.ClaimCheck(); got != want {
				t.Errorf("after %v: %v", after, got)
			}
		}
		holding := func(text string) {
			if err := os.WriteFile(memory.file().Path, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		claims(0, true)
		claims(24*time.Hour-time.Second, false)
		claims(time.Second, true)
		holding(`{"version":1,"data":{"checked":"2999-01-01T00:00:00Z"}}`)
		claims(0, true)
		holding("{damaged")
		claims(0, true)
		claims(0, false)
		holding(`{"version":99}`)
		claims(48*time.Hour, false)
	})
}

// FuzzList changes a list and its signature, and signs what it makes. Only a signed list may be read, and then only safely.
func FuzzList(f *testing.F) {
	const sound = `{"version":"9.0.0","notes":"a\u001b[31m","page":"https://porthole.example","packages":[{"kind":"a","size":1}]}`
	channel := Channel{PublicKey: sandbox.ReleaseKey()}
	f.Add([]byte(sound), sandbox.SignRelease([]byte(sound), false))
	f.Fuzz(func(t *testing.T, text, signature []byte) {
		if _, err := channel.read(text, signature); err == nil && string(text) != sound {
			t.Errorf("%q was accepted with %q", text, signature)
		}
		list, err := channel.read(text, sandbox.SignRelease(text, false))
		hasBadText := strings.ContainsAny(list.Version, `/\: `) || strings.Contains(list.Notes, "\x1b")
		if err == nil && (hasBadText || !strings.HasPrefix(list.Page, "https://")) {
			t.Errorf("%+v", list)
		}
	})
}
