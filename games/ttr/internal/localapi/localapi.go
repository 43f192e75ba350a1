// Package localapi speaks Toontown Rewritten's Companion App API, by which a running game tells
// outside programs about its own toon.
package localapi

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"strings"

	"porthole/internal/companion"
	"porthole/internal/web"
)

const (
	// UsualFirstPort is the first of the ports, of which each game takes the first that is free.
	UsualFirstPort = 1547
	portCount      = 6
	replyLimit     = web.MiB
	// headerLimit is the room for a reply's header and its chunks' lengths.
	headerLimit = 64 << 10
)

// Source is a companion.Source.
type Source struct {
	FirstPort int
	// Client fetches portraits from the base address Portraits, which may be empty.
	Client    *web.Client
	Portraits string
}

// Ports implements companion.Source.
func (s Source) Ports() []int {
	var ports []int
	for port := s.FirstPort; port < s.FirstPort+portCount && port <= math.MaxUint16; port++ {
		ports = append(ports, port)
	}
	return ports
}

// Switch implements companion.Source.
func (Source) Switch() string { return "Options > Gameplay > Miscellaneous > Companion App Support" }

// Ask implements companion.Source. It writes the request to the connection itself, so no proxy and no redirect can come into it.
func (Source) Ask(conn net.Conn, consent string) (companion.Toon, error) {
	// The game drops a connection whose Host is an address, so that must be this name.
	_, port, _ := net.SplitHostPort(conn.RemoteAddr().String())
	request, err := http.NewRequest(http.MethodGet, "http://localhost:"+port+"/all.json", nil)
	if err != nil {
		return companion.Toon{}, err
	}
	request.Header.Set("User-Agent", web.UserAgent()) // the game shows this to its player
	request.Header.Set("Authorization", consent)
	if err := request.Write(conn); err != nil {
		return companion.Toon{}, companion.ErrNoReply
	}

	reader := bufio.NewReader(io.LimitReader(conn, replyLimit+headerLimit))
	if _, err := reader.Peek(1); err != nil {
		return companion.Toon{}, companion.ErrNoReply
	}
	response, err := http.ReadResponse(reader, request) //nolint:bodyclose // closing would wait for the rest; the caller closes conn
	if err != nil {
		return companion.Toon{}, companion.ErrUnreadable
	}
	if response.StatusCode == http.StatusUnauthorized || response.StatusCode == http.StatusForbidden {
		return companion.Toon{}, companion.ErrRefused
	}
	body, err := io.ReadAll(response.Body)
	if err != nil || len(body) > replyLimit {
		return companion.Toon{}, fmt.Errorf("%w (it is cut off, or over 1 MiB)", companion.ErrUnreadable)
	}
	return readToon(bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\uFEFF"))))
}

// Portrait implements companion.Source.
func (s Source) Portrait(ctx context.Context, look string) ([]byte, error) {
	if s.Portraits == "" {
		return nil, errors.New("the game's entry has no portrait_url")
	}
	base := strings.TrimSuffix(s.Portraits, "/render") // the address may have been copied with that part
	address := fmt.Sprintf("%s/render/%s/head/%[3]dx%[3]d.png", base, look, companion.PortraitSide)
	reply, err := s.Client.Do(ctx, web.Request{URL: address})
	if err != nil {
		return nil, err
	}
	if reply.Status != http.StatusOK {
		return nil, reply.Unexpected()
	}
	return reply.Body, nil
}
