package web_test

import (
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"testing"
	"time"

	"porthole/internal/clock"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

func TestBadRepliesEndInTimeAndNameTheirCause(t *testing.T) {
	stream := func(chunk int, pause time.Duration) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			for clock.Sleep(r.Context(), pause) == nil {
				w.Write(make([]byte, chunk))
				w.(http.Flusher).Flush()
			}
		}
	}
	for name, c := range map[string]struct {
		server http.HandlerFunc
		took   time.Duration
		want   string
	}{
		"never answers": {func(_ http.ResponseWriter, r *http.Request) {
			<-r.Context().Done()
		}, 20 * time.Second, "…did not answer in time…"},
		"stalls": {func(w http.ResponseWriter, r *http.Request) {
			time.Sleep(15 * time.Second)
			w.(http.Flusher).Flush()
			<-r.Context().Done()
		}, 35 * time.Second, "…did not answer in time…"},
		"trickles": {stream(1, 7*time.Second), time.Minute, "…too slowly…"},
		"endless":  {stream(1<<16, 0), 0, "…too large (over 1 MiB)…"},
		"cut off": {func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "100")
			io.WriteString(w, "{}")
		}, 0, "…cut off…"},
		"hangs up": {func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }, 0, "…cut off…"},
		"redirects away": {func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, "http://elsewhere.test/in?p=hunter2", http.StatusTemporaryRedirect)
		}, 0, "…redirect to http://elsewhere.test/in. …"},
	} {
		for _, isEarly := range []bool{false, true} {
			authtest.Run(t, fmt.Sprint(name, ", opened early: ", isEarly), func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
				s.Intercept(func(w http.ResponseWriter, r *http.Request, _ http.Handler) { c.server(w, r) })
				if isEarly {
					client.OpenEarly(t.Context(), s.Pirates)
				}
				began := time.Now()
				_, err := client.Do(t.Context(), web.Form(s.Pirates, url.Values{"p": {"hunter2"}}))
				authtest.Match(t, authtest.Outcome(err), "failed: "+c.want)
				if took, sent := time.Since(began), len(s.Requests("")); took != c.took || sent != 1 {
					t.Errorf("took %v and %d requests, want %v and 1", took, sent, c.took)
				}
			})
		}
	}
}

func TestRedirectStaysAPostAndIsBounded(t *testing.T) {
	authtest.Run(t, "302", func(t *testing.T, s *sandbox.Sandbox, client *web.Client) {
		s.Intercept(func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
			http.Redirect(w, r, "/again", http.StatusFound)
		})
		_, err := client.Do(t.Context(), web.Form(s.Pirates, url.Values{"p": {"x"}}))
		authtest.Match(t, authtest.Outcome(err), "failed: …in a circle…")
		again := s.Requests("/again")
		if len(again) != 5 || again[0].Method != http.MethodPost || again[0].Body != "p=x" {
			t.Errorf("followed with %+v", again)
		}
	})
}

func TestCertificateIsTrustedOnlyThroughCAFile(t *testing.T) {
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	ca := filepath.Join(t.TempDir(), "ca.pem")
	if err := os.WriteFile(ca, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{"": "failed: the certificate…not trusted…ca_file", ca: "ok"} {
		client, err := web.New(file, nil)
		if err == nil {
			_, err = client.Do(t.Context(), web.Request{URL: server.URL})
		}
		authtest.Match(t, authtest.Outcome(err), want)
	}
}
