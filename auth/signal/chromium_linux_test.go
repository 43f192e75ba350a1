package signal

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"porthole/internal/dev/authtest"
)

// standInWidget acts as reCAPTCHA's script does once its box is ticked.
const standInWidget = `
const box = document.querySelector(".g-recaptcha");
const answer = box.appendChild(Object.assign(document.createElement("textarea"), { name: "g-recaptcha-response" }));
window[box.dataset.callback](answer.value = "solved for " + box.dataset.sitekey);`

func TestCaptchaPageInChromium(t *testing.T) {
	widget := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/javascript")
		io.WriteString(w, standInWidget)
	}))
	defer widget.Close()
	// Not t.TempDir, which fails a test when one of the browser's helpers is slow to go.
	profile, _ := os.MkdirTemp("", "chromium")
	defer os.RemoveAll(profile)

	err := registerWithCaptcha(t, widget.URL, func(ctx context.Context, address string) {
		args := []string{
			"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
			"--disable-component-update", "--disable-sync", "--no-proxy-server", "--remote-debugging-port=0", "--user-data-dir=" + profile,
			"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
		}
		if os.Geteuid() == 0 {
			args = append(args, "--no-sandbox")
		}
		browser := exec.Command(findBrowser(t), append(args, address)...)
		browser.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		if err := browser.Start(); err != nil {
			t.Fatal(err)
		}
		select {
		case <-ctx.Done():
		case <-time.After(2 * time.Minute):
		}
		_ = syscall.Kill(-browser.Process.Pid, syscall.SIGKILL)
		_ = browser.Wait()
	})
	authtest.Match(t, authtest.Outcome(err), "ok")
}

// findBrowser takes the first that runs: Ubuntu's package may be only a stub for a snap.
func findBrowser(t *testing.T) string {
	for _, name := range []string{"chromium", "google-chrome", "chromium-browser"} {
		if exec.Command(name, "--version").Run() == nil {
			return name
		}
	}
	t.Fatal("this test needs Chromium or Chrome on the PATH; make test installs it")
	return ""
}
