package companion

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"net"
	"net/netip"
	"sync"
	"time"
)

// connectTime is how long a port may take to accept a connection before it counts as closed.
const connectTime = 3 * time.Second

// consent is the value that a game asks its player about. Each new value raises a new question in
// the game, so a run of Porthole has only one. It is never written down.
var consent = sync.OnceValue(func() string {
	value := make([]byte, 16)
	_, _ = rand.Read(value) // it never fails
	return hex.EncodeToString(value)
})

// loopbacks are the only hosts that are ever asked. A name could lead elsewhere. A game listens on both
// where it can, and favours the first.
var loopbacks = []netip.Addr{netip.IPv6Loopback(), netip.AddrFrom4([4]byte{127, 0, 0, 1})}

// A machine is this computer's ports and processes, which tests replace.
type machine struct {
	dial      func(ctx context.Context, address netip.AddrPort) (net.Conn, error)
	findOwner func(ctx context.Context, conn net.Conn, runs []Run) Run
}

var thisMachine = machine{dial: dial, findOwner: findOwner}

func dial(ctx context.Context, address netip.AddrPort) (net.Conn, error) {
	dialer := net.Dialer{Timeout: connectTime}
	return dialer.DialContext(ctx, "tcp", address.String())
}

// A link is an open connection to a port.
type link struct {
	net.Conn

	address netip.AddrPort
	owner   Run
}

// connect returns nil for a closed port. It prefers an address whose owner is known, because another
// program can have the same port in the other address family, and Wine knows only the owners of IPv4 ports.
func (m machine) connect(ctx context.Context, port int, runs []Run) *link {
	var best *link
	for _, host := range loopbacks {
		address := netip.AddrPortFrom(host, uint16(port))
		conn, err := m.dial(ctx, address)
		if err != nil {
			continue
		}
		found := &link{Conn: conn, address: address, owner: m.findOwner(ctx, conn, runs)}
		switch {
		case best == nil:
			best = found
		case found.owner.isKnown():
			_ = best.Close()
			best = found
		default:
			_ = found.Close()
		}
		if best.owner.isKnown() || len(runs) == 0 {
			break
		}
	}
	return best
}

// ask is Source.Ask, which it gives up when ctx ends or patience is over.
func ask(ctx context.Context, source Source, conn net.Conn, patience time.Duration) (Toon, error) {
	_ = conn.SetDeadline(time.Now().Add(patience)) // it fails only for a closed connection, on which Ask fails too
	stop := context.AfterFunc(ctx, func() { _ = conn.Close() })
	defer stop()
	return source.Ask(conn, consent())
}
