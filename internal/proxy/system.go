package proxy

import (
	"cmp"
	"context"
	"net"
	"net/url"
	"path"
	"strings"
	"sync"
	"time"
)

// systemLife is how long the system's answer is reused. A laptop changes networks while Porthole is open.
const systemLife = time.Minute

// systemPatience bounds the wait for a setup script, which a school's laptop cannot reach from home.
const systemPatience = 5 * time.Second

// systemSettings are what Windows and macOS let a player set.
type systemSettings struct {
	http, https, socks string
	// bypass has hosts, patterns with *, and networks. "<local>" stands for every name without a dot.
	bypass []string
}

// An answer is the system's settings for one server, once done is closed.
type answer struct {
	settings systemSettings
	// before is the last answer, which serves if this one is late.
	before systemSettings
	asked  time.Time
	done   chan struct{}
}

var (
	answersMu sync.Mutex
	answers   = map[string]*answer{}
)

// fromSystem asks in the background, since a setup script may have to be fetched, which cannot be cancelled.
func fromSystem(ctx context.Context, target *url.URL) (*url.URL, error) {
	if askSystem == nil {
		return nil, nil
	}
	server := target.Scheme + "://" + target.Host + "/"
	answersMu.Lock()
	a := answers[server]
	if a == nil || time.Since(a.asked) > systemLife {
		a = &answer{before: a.latest(), asked: time.Now(), done: make(chan struct{})}
		answers[server] = a
		go func() {
			defer close(a.done)
			a.settings = askSystem(server)
		}()
	}
	answersMu.Unlock()
	select {
	case <-a.done:
	case <-time.After(systemPatience - time.Since(a.asked)):
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	return a.latest().proxyFor(target), nil
}

func (a *answer) latest() systemSettings {
	if a == nil {
		return systemSettings{}
	}
	select {
	case <-a.done:
		return a.settings
	default:
		return a.before
	}
}

func (s systemSettings) proxyFor(target *url.URL) *url.URL {
	host := strings.ToLower(target.Hostname())
	for _, pattern := range s.bypass {
		pattern = strings.ToLower(strings.TrimSpace(pattern))
		matches, _ := path.Match(pattern, host)
		if matches || pattern == "<local>" && !strings.ContainsAny(host, ".:") || exempt(target, pattern) {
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

// parseScutil reads what macOS prints for "scutil --proxy".
func parseScutil(output string) systemSettings {
	var s systemSettings
	values := map[string]string{}
	// The settings of single network interfaces follow in tables of their own, and are passed over.
	var open []string
	for line := range strings.Lines(output) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), " : ")
		switch {
		case key == "}":
			open = open[:max(len(open)-1, 0)]
		case strings.HasSuffix(key+value, "{"):
			open = append(open, key)
		case len(open) == 1:
			values[key] = value
		case len(open) == 2 && open[1] == "ExceptionsList":
			s.bypass = append(s.bypass, value)
		}
	}
	address := func(kind string) string {
		if values[kind+"Enable"] != "1" {
			return ""
		}
		return net.JoinHostPort(values[kind+"Proxy"], values[kind+"Port"])
	}
	s.http, s.https, s.socks = address("HTTP"), address("HTTPS"), address("SOCKS")
	if values["ExcludeSimpleHostnames"] == "1" {
		s.bypass = append(s.bypass, "<local>")
	}
	return s
}
