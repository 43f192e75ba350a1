package notice

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"testing"

	"porthole/auth"
	"porthole/games/launch"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/install/drive"
	"porthole/internal/web"
)

func TestAProblemIsOneShortSentenceWithTheRestBehindDetails(t *testing.T) {
	const host = "cdn.example.org"
	reply := func(status int, body string) error {
		return (&web.Reply{Host: host, Status: status, Body: []byte(body)}).Unexpected()
	}
	network := func(cause error) error { return web.Explain(context.Background(), host, cause) }
	for _, c := range []struct {
		err  error
		says string
		cure Cure
	}{
		{network(&net.DNSError{Name: host}), "is this computer online?", TryAgain},
		{network(syscall.ECONNREFUSED), "not answering", TryAgain},
		{reply(http.StatusBadGateway, ""), "has a problem", TryAgain},
		{reply(http.StatusTooManyRequests, ""), "too busy", TryAgain},
		{reply(http.StatusForbidden, ""), "VPN", TryAgain},
		{reply(http.StatusNotFound, ""), "does not have", TryAgain},
		{reply(http.StatusOK, "<html></html>"), "sign in first", TryAgain},
		{auth.ErrNoCookie, "has a problem", TryAgain},
		{update.ErrRunning, "while it is running", TryAgain},
		{&drive.MissingError{Dir: "/media/stick/game", Drive: "/media/stick"}, "not plugged in", ChooseFolder},
		{&launch.Crash{Status: "exit status 70"}, "stopped with a problem", PlayAgain},
		{&config.Error{Where: "/home/config.toml, line 2", Message: "bad"}, "settings file", TryAgain},
		{fault.Damaged.New("/games/ttr is incomplete"), "missing or damaged", Repair},
		{errors.New("open /games/ttr: input/output error"), "Something went wrong", TryAgain},
	} {
		err := fmt.Errorf("could not install phase_3.mf: %w", c.err)
		n := Of(err)
		if !strings.Contains(n.Text, c.says) || !slices.Contains(n.Cures, c.cure) {
			t.Errorf("%v is put as %q, with the cures %v", c.err, n.Text, n.Cures)
		}
		if strings.ContainsAny(n.Text, "/0123456789") || strings.Contains(n.Text, host) || !strings.Contains(n.Details, c.err.Error()) {
			t.Errorf("%q is up front, and %q behind Details", n.Text, n.Details)
		}
	}
}

func TestEveryKindHasItsSentence(t *testing.T) {
	for kind := fault.Unknown + 1; kind < fault.Advice; kind++ {
		text := byKind[kind].Text
		if text == "" || len(text) > 85 || strings.Contains(text, ". ") {
			t.Errorf("kind %d is put as %q", kind, text)
		}
	}
}

func TestWordsThatAreMeantForAPlayerStay(t *testing.T) {
	for _, err := range []error{
		&auth.Refusal{Message: "Closed until noon.", Link: "https://example.org"},
		auth.Invalid("closed until noon"),
		fault.Advice.New("closed until noon"),
	} {
		if n := Of(err); n.Text != "Closed until noon." || n.Details != "" {
			t.Errorf("%T is put as %+v", err, n)
		}
	}
}

func TestTheOutermostKindDecides(t *testing.T) {
	cause := web.Explain(context.Background(), "example.org", syscall.ECONNREFUSED)
	if n := Of(fault.NotRevoked.Errorf("not revoked: %w", cause)); !strings.Contains(n.Text, "old login") {
		t.Errorf("it is put as %q", n.Text)
	}
}
