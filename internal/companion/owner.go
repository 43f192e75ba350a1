package companion

import (
	"context"
	"net"
	"net/netip"
	"runtime"
	"slices"
	"strings"
	"time"

	sockets "github.com/shirou/gopsutil/v4/net"

	"porthole/internal/clock"
	"porthole/internal/procs"
)

const (
	// A game holds its end of a connection only once it has accepted it, so the search is made a few times.
	ownerSearches = 3
	searchPause   = 100 * time.Millisecond
	searchTime    = 10 * time.Second
)

// Run is a game that a Porthole has started. The zero Run stands for an unknown one.
type Run struct {
	// Game is the id of its tab.
	ID, Game, User string
	Started        time.Time
	// Keeper is the process that has all of the game's processes in its procs.Family, or zero.
	Keeper int
}

func (r Run) isKnown() bool { return r.ID != "" }

// isOfAnotherGame reports whether a run is known to belong to another tab, which has a switch of its own.
func (r Run) isOfAnotherGame(game string) bool { return r.isKnown() && r.Game != game }

// findOwner returns the run at the other end of a connection. No reply names a process, so it asks the
// system. If that points to no run, or to several, the owner is unknown.
func findOwner(ctx context.Context, conn net.Conn, runs []Run) Run {
	ctx, cancel := context.WithTimeout(ctx, searchTime)
	defer cancel()
	runs = slices.DeleteFunc(slices.Clone(runs), func(run Run) bool { return run.Keeper == 0 })
	for search := 0; search < ownerSearches && len(runs) > 0; search++ {
		if err := clock.Sleep(ctx, time.Duration(search)*searchPause); err != nil {
			break
		}
		socketsOf := newSocketLister(ctx, conn)
		owners := slices.DeleteFunc(slices.Clone(runs), func(run Run) bool { return !holdsOtherEnd(run, conn, socketsOf) })
		if len(owners) == 1 {
			return owners[0]
		}
	}
	return Run{}
}

// A socketLister returns a process's TCP sockets. One that cannot be read has none.
type socketLister func(pid int) []sockets.ConnectionStat

// newSocketLister returns a lister for one search. Windows can only list every process's sockets
// at once, which is slow under Wine, so that is done once, and for one address family.
func newSocketLister(ctx context.Context, conn net.Conn) socketLister {
	if runtime.GOOS != "windows" {
		return func(pid int) []sockets.ConnectionStat {
			held, _ := sockets.ConnectionsPidWithContext(ctx, "tcp", int32(pid))
			return held
		}
	}
	family := "tcp4"
	if address, _ := netip.ParseAddrPort(conn.RemoteAddr().String()); address.Addr().Is6() {
		family = "tcp6"
	}
	all, _ := sockets.ConnectionsWithContext(ctx, family)
	return func(pid int) []sockets.ConnectionStat {
		return slices.DeleteFunc(slices.Clone(all), func(socket sockets.ConnectionStat) bool { return int(socket.Pid) != pid })
	}
}

func holdsOtherEnd(run Run, conn net.Conn, socketsOf socketLister) bool {
	for _, process := range procs.Family(run.Keeper) {
		// Wine's server holds the sockets of every game in its prefix, and it is a
		// descendant of whichever keeper happened to start it.
		if strings.HasPrefix(process.Name, "wineserver") {
			continue
		}
		if slices.ContainsFunc(socketsOf(process.PID), func(socket sockets.ConnectionStat) bool { return isOtherEnd(socket, conn) }) {
			return true
		}
	}
	return false
}

// isOtherEnd reports whether a socket is the one that a connection was made to, or the one that accepted it.
// The first is there at once. The second also serves for a program that listens on every address.
func isOtherEnd(socket sockets.ConnectionStat, conn net.Conn) bool {
	if !isAt(socket.Laddr, conn.RemoteAddr()) {
		return false
	}
	return socket.Status == "LISTEN" || isAt(socket.Raddr, conn.LocalAddr())
}

// isAt compares the host as well as the port, since two programs can have one port, each in its own address family.
func isAt(listed sockets.Addr, address net.Addr) bool {
	wanted, _ := netip.ParseAddrPort(address.String())
	host, err := netip.ParseAddr(listed.IP)
	return err == nil && host.Unmap() == wanted.Addr().Unmap() && listed.Port == uint32(wanted.Port())
}
