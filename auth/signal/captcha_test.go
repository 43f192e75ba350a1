package signal

import (
	"context"
	"io"
	"net/http"
	"strings"
	"testing"

	"porthole/auth"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

// awkwardKey would break out of a page that did not escape it.
const awkwardKey = `k"><script>alert(1)</script>`

func registerWithCaptcha(t *testing.T, widget string, browser browserFunc) error {
	s := sandbox.Start()
	defer s.Close()
	s.SetOptions(sandbox.Options{SiteKey: awkwardKey})
	client, _ := web.New("", s.Dial)
	flow := Flow{Client: client, API: s.Signal, widget: widget}
	return flow.Register(t.Context(), auth.NewAccount{User: "new", Password: sandbox.Password}, browser)
}

func TestCaptchaPageAnswersOnlyItsOwnOriginAndOnlyOnce(t *testing.T) {
	err := registerWithCaptcha(t, "", func(_ context.Context, address string) {
		origin := address[:strings.LastIndex(address, "/")]
		ask := func(want int, method, address, host, origin string) string {
			t.Helper()
			request, _ := http.NewRequest(method, address, strings.NewReader("g-recaptcha-response=solved+for+"+awkwardKey))
			request.Host = host
			request.Close = true
			request.Header = http.Header{"Origin": {origin}, "Content-Type": {"application/x-www-form-urlencoded"}}
			response, err := http.DefaultClient.Do(request)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			if response.StatusCode != want {
				t.Errorf("%s %s as %q from %q: status %d", method, address, host, origin, response.StatusCode)
			}
			page, _ := io.ReadAll(response.Body)
			return string(page)
		}
		page := ask(http.StatusOK, http.MethodGet, address, "", "")
		leaks := strings.Contains(page, awkwardKey) || strings.Contains(page, sandbox.Password)
		if !strings.HasPrefix(address, "http://localhost:") || !strings.Contains(page, googleWidget) || leaks {
			t.Errorf("%s is:\n%s", address, page)
		}
		ask(http.StatusNotFound, http.MethodGet, origin+"/", "", "")
		ask(http.StatusForbidden, http.MethodGet, address, "rebound.invalid", "")
		ask(http.StatusForbidden, http.MethodPost, address, "", "https://other.invalid")
		ask(http.StatusForbidden, http.MethodPost, address, "", "")
		ask(http.StatusOK, http.MethodPost, address, "", origin)
		ask(http.StatusNotFound, http.MethodPost, address, "", origin)
	})
	authtest.Match(t, authtest.Outcome(err), "ok")
}

func TestLeavingTheCaptchaIsACancel(t *testing.T) {
	authtest.Match(t, authtest.Outcome(registerWithCaptcha(t, "", func(context.Context, string) {})), "cancelled")
}
