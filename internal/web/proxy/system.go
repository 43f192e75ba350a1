package proxy

import (
	"cmp"
	"context"
	"net/url"
	"path"
	"strings"
	"sync"
	"time"
)

// lookupLife is how long the system's answer is reused. A laptop changes networks while Porthole is open.
const lookupLife = time.Minute

// systemPatience bounds the wait for the system's answer. That may need a proxy setup script which is
// out of reach, as when a school's laptop is used at home.
const systemPatience = 5 * time.Second

// systemSettings are what Windows and macOS let a player set.
type systemSettings struct {
	http, https, socks string
	// bypass has hosts, patterns with *, and networks. "<local>" stands for every name without a dot.
	bypass []string
}

// A lookup is one question to the system about one server. Its settings are valid once done is closed.
type lookup struct {
	settings systemSettings
	// before is the previous lookup's answer, which is used if this one is late.
	before systemSettings
	asked  time.Time
	done   chan struct{}
}

var (
	lookupsMu sync.Mutex
	lookups   = map[string]*lookup{}
)

// fromSystem returns the proxy that the system's settings give for target. It asks in the background,
// since a setup script may have to be fetched, which cannot be cancelled.
func fromSystem(ctx context.Context, target *url.URL) (*url.URL, error) {
	if askSystem == nil {
		return nil, nil
	}
	server := target.Scheme + "://" + target.Host + "/"
	lookupsMu.Lock()
	l := lookups[server]
	if l == nil || time.Since(l.asked) > lookupLife {
		l = &lookup{before: l.latest(), asked: time.Now(), done: make(chan struct{})}
		lookups[server] = l
		go func() {
			defer close(l.done)
			l.settings = askSystem(server)
		}()
	}
	lookupsMu.Unlock()
	select {
	case <-l.done:
	case <-time.After(systemPatience - time.Since(l.asked)):
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	return l.latest().proxyFor(target), nil
}

func (l *lookup) latest() systemSettings {
	if l == nil {
		return systemSettings{}
	}
	select {
	case <-l.done:
		return l.settings
	default:
		return l.before
	}
}

func (s systemSettings) proxyFor(target *url.URL) *url.URL {
	host := strings.ToLower(target.Hostname())
	for _, pattern := range s.bypass {
		pattern = strings.ToLower(strings.TrimSpace(pattern))
		matches, _ := path.Match(pattern, host)
		if matches || pattern == "<local>" && !strings.ContainsAny(host, ".:") || isExempt(target, pattern) {
			return nil
		}
	}
	chosen := s.https
	if target.Scheme == "http" {
		chosen = s.http
	}
	if s.socks != "" {
		chosen = cmp.Or(chosen, "socks5://"+strings.TrimPrefix(s.socks, "socks://"))
	}
	address, _ := Parse(chosen) // an empty or broken setting means no proxy
	return address
}
