package web

import (
	"net/url"
	"testing"
)

func TestWhereARedirectMayGo(t *testing.T) {
	for _, c := range []struct {
		from, to       string
		secret, public bool
	}{
		{"https://a.test/x", "/y", true, true},
		{"https://a.test/x", "https://A.test:443/y", true, true},
		{"http://a.test/x", "https://a.test/x", true, true},
		{"http://a.test/x", "https://www.a.test/x", true, true},
		{"https://a.test/x", "https://www.a.test/x", true, true},
		{"https://www.a.test/x", "https://a.test/x", false, true},
		{"https://a.test/x", "https://a.test:8443/x", false, true},
		{"https://a.test/x", "https://cdn.a.test/x", false, true},
		{"https://a.test/x", "https://a.test@b.test/", false, true},
		{"https://a.test/x", "//b.test/", false, true},
		{"https://a.test/x", "http://a.test/x", false, false},
		{"http://a.test/x", "file:///etc/passwd", false, false},
	} {
		from, _ := url.Parse(c.from)
		expect := func(secret, allowed bool) {
			if _, err := redirectTarget(from, from, c.to, secret); (err == nil) != allowed {
				t.Errorf("%s to %s, secret %v: %v", c.from, c.to, secret, err)
			}
		}
		expect(true, c.secret)
		expect(false, c.public)
	}
}
