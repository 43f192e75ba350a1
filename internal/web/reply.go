package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"strconv"
	"strings"
	"time"

	"porthole/internal/fault"
	"porthole/internal/text/plain"
	"porthole/internal/web/proxy"
)

// Reply is a server's answer.
type Reply struct {
	Host   string
	Status int
	// RetryAfter is how long the server asked to be left alone, or zero.
	RetryAfter time.Duration
	// Body has no byte-order mark and no space around it, unless the request was Verbatim.
	Body []byte

	// proxy names the one that the request went through, if any.
	proxy string
	// challenged says that the site's protection against bots (Cloudflare) has answered in the server's
	// place, under whatever status.
	challenged bool
}

// ReplyOf returns what is known of a response before its body is read.
func ReplyOf(response *http.Response) *Reply {
	reply := &Reply{Host: response.Request.URL.Host, Status: response.StatusCode}
	if through := proxyOf(response.Request.Context()); through != nil {
		reply.proxy = proxy.Name(through)
	}
	reply.challenged = response.Header.Get("Cf-Mitigated") != ""
	after := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(after, 10, 20); err == nil {
		reply.RetryAfter = time.Duration(seconds) * time.Second
	} else if when, err := http.ParseTime(after); err == nil {
		reply.RetryAfter = max(time.Until(when), 0)
	}
	return reply
}

// IsHTML reports whether the body is a web page.
func (r *Reply) IsHTML() bool { return bytes.HasPrefix(r.Body, []byte("<")) }

// Decode reads the body as JSON into v, under any HTTP status.
func (r *Reply) Decode(v any) error {
	if err := json.Unmarshal(r.Body, v); err != nil {
		return r.Unexpected()
	}
	return nil
}

// Unexpected returns the error for a reply that is not what the protocol describes.
// It never quotes the body, which may repeat what was sent.
func (r *Reply) Unexpected() error {
	who := "server"
	what := "sent a reply that Porthole cannot read"
	advice := "Try again later"
	kind := fault.ServerTrouble
	switch {
	case r.Status == http.StatusForbidden, r.challenged:
		kind = fault.Blocked
		who = "site"
		what = "blocked the request"
		advice = "A site's shield may do that when you use a VPN. Turn yours off, or try another network"
	case r.Status == http.StatusTooManyRequests:
		kind = fault.Busy
		what = "is getting too many requests"
		advice = "Wait a minute, then try again"
		if r.RetryAfter > 0 {
			advice = "Try again in " + plain.Span(r.RetryAfter)
		}
	case r.Status == http.StatusServiceUnavailable:
		what = "is down for now"
	case r.Status >= 500:
		what = "has a problem"
	case r.Status == http.StatusNotFound:
		kind = fault.NotFound
		what = "has nothing at this address"
		advice = "Check the address, or try again later"
	case r.IsHTML():
		kind = fault.SignInPage
		what = "sent a web page in place of an answer"
		advice = "If this network has a sign-in page, open it in a browser first"
	case len(r.Body) == 0 && r.Status < 300:
		what = "sent an empty reply"
	}
	detail := "HTTP " + strconv.Itoa(r.Status)
	if r.IsHTML() {
		detail += ", an HTML page"
	}
	if r.proxy != "" {
		detail += ", through the proxy " + r.proxy
	}
	message := fmt.Sprintf("the %s at %s %s (%s). %s", who, r.Host, what, detail, advice)
	return &ReplyError{Status: r.Status, RetryAfter: r.RetryAfter, message: message, kind: kind}
}

// ReplyError is an answer that makes no sense in its protocol.
type ReplyError struct {
	Status     int
	RetryAfter time.Duration
	message    string
	kind       fault.Kind
}

func (e *ReplyError) Error() string { return e.message }

// Fault implements fault.Error.
func (e *ReplyError) Fault() fault.Kind { return e.kind }

// RetryAfter returns how long the server behind err asked to be left alone, or zero.
func RetryAfter(err error) time.Duration {
	if reply, ok := errors.AsType[*ReplyError](err); ok {
		return reply.RetryAfter
	}
	return 0
}

// IsNotFound reports whether err is a server's HTTP 404.
func IsNotFound(err error) bool {
	reply, ok := errors.AsType[*ReplyError](err)
	return ok && reply.Status == http.StatusNotFound
}

// Value is a JSON string, number, boolean or null. Servers swap these freely: 7 and "7", true and "true".
type Value string

// UnmarshalJSON accepts everything but an object or an array.
func (v *Value) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		return json.Unmarshal(data, (*string)(v))
	case '{', '[':
		return errors.New("expected a single value")
	case 'n':
		*v = ""
	default:
		*v = Value(data)
	}
	return nil
}

// Line returns the value as text that is safe to show.
func (v Value) Line() string { return plain.Line(string(v)) }

// Number returns the value as a whole number, and whether it is a number at all.
func (v Value) Number() (int, bool) {
	f, err := strconv.ParseFloat(strings.TrimSpace(string(v)), 64)
	if err != nil || math.IsNaN(f) {
		return 0, false
	}
	return int(max(min(f, math.MaxInt32), math.MinInt32)), true
}

// Int returns the value as a whole number, or zero.
func (v Value) Int() int {
	n, _ := v.Number()
	return n
}

// Bool reports whether the value is true, or a number other than zero.
func (v Value) Bool() bool { return strings.EqualFold(string(v), "true") || v.Int() != 0 }
