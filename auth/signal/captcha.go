package signal

import (
	"cmp"
	"context"
	"crypto/rand"
	_ "embed"
	"errors"
	"fmt"
	"html"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"

	"porthole/auth"
	"porthole/internal/web"
)

const (
	googleWidget = "https://www.google.com/recaptcha/api.js"
	pageLife     = 5 * time.Minute
)

//go:embed captcha.html
var captchaHTML string

// A captchaPage shows the widget once, on loopback, and takes back its response and nothing else.
type captchaPage struct {
	host, path      string
	siteKey, widget string
	onSolved        func()

	mu       sync.Mutex
	response string
}

func (f Flow) solveCaptcha(ctx context.Context, siteKey string, browser auth.Browser) (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", fmt.Errorf("could not open the page for the “I'm not a robot” check: %w", err)
	}
	pageCtx, closePage := context.WithTimeout(ctx, pageLife)
	defer closePage()
	port := strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
	page := &captchaPage{
		host:     "localhost:" + port, // a site key can allow "localhost", but not a numeric address
		path:     "/" + rand.Text(),
		siteKey:  siteKey,
		widget:   cmp.Or(f.widget, googleWidget),
		onSolved: closePage,
	}

	server := &http.Server{Handler: page, ReadTimeout: web.Patience}
	defer server.Close()
	go func() { _ = server.Serve(listener) }()
	// A browser may try ::1 first for "localhost". Listen there too, so that it does not reach another program.
	if second, err := net.Listen("tcp", "[::1]:"+port); err == nil {
		go func() { _ = server.Serve(second) }()
	}

	browser.Browse(pageCtx, "http://"+page.host+page.path)
	page.mu.Lock()
	defer page.mu.Unlock()
	switch {
	case page.response != "":
		return page.response, nil
	case errors.Is(pageCtx.Err(), context.DeadlineExceeded):
		return "", errors.New("the “I'm not a robot” check was not finished within five minutes. Try again")
	}
	return "", context.Canceled
}

func (p *captchaPage) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// Checking Host keeps out a site that has pointed its own name at this machine. Checking Origin
	// keeps out a site that posts a form to this page.
	wrongHost := r.Host != p.host
	wrongOrigin := r.Method != http.MethodGet && r.Header.Get("Origin") != "http://"+p.host
	if wrongHost || wrongOrigin {
		http.Error(w, "Forbidden", http.StatusForbidden)
		return
	}
	r.Body = http.MaxBytesReader(w, r.Body, 64<<10)
	response := r.PostFormValue("g-recaptcha-response")

	p.mu.Lock()
	defer p.mu.Unlock()
	if r.URL.Path != p.path || p.response != "" {
		http.NotFound(w, r)
		return
	}
	p.response = response
	p.render(w)
	if response != "" {
		p.onSolved()
	}
}

func (p *captchaPage) render(w http.ResponseWriter) {
	form, thanks, _ := strings.Cut(captchaHTML, "<!-- solved -->")
	if p.response != "" {
		head, _, _ := strings.Cut(form, "<main>")
		form = head + thanks
	}
	nonce := rand.Text()
	page := strings.NewReplacer("NONCE", nonce, "SITE_KEY", html.EscapeString(p.siteKey), "WIDGET", p.widget).Replace(form)

	header := w.Header()
	header.Set("Content-Type", "text/html; charset=utf-8")
	header.Set("Content-Length", strconv.Itoa(len(page)))
	header.Set("Cache-Control", "no-store")
	header.Set("Referrer-Policy", "strict-origin") // the random path is all that guards the page, so it must not leak
	policy := "script-src 'nonce-" + nonce + "' 'strict-dynamic'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
	header.Set("Content-Security-Policy", policy)
	_, _ = io.WriteString(w, page)
	_ = http.NewResponseController(w).Flush() // the server closes as soon as the check is solved
}
