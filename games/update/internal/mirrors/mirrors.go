// Package mirrors chooses the mirror for each request of a download, and says when to wait and when to give up.
package mirrors

import (
	"context"
	"sync/atomic"
	"time"

	"porthole/internal/web"
)

// Meter is told when a download waits for a server, and knows when any download last got a byte.
type Meter interface {
	WaitForServer() (stop func())
	LastArrival() time.Time
}

// List is shared by a job's downloads, so that when one of them finds a mirror bad, the others start at the next.
type List struct {
	find  func(context.Context) []string
	meter Meter
	// connections is the most that one host gets at once.
	connections int
	// finding is held while the list is fetched. Unlike a sync.Once, it lets a test's fake clock run meanwhile.
	finding chan struct{}
	bases   []string
	// throttles has one for each of bases. Mirrors on the same host share theirs.
	throttles []*throttle
	// best is the index of the mirror at which a new download starts.
	best atomic.Int32
}

// NewList returns the mirrors that find gives, best first. It is called only once one is needed.
func NewList(find func(context.Context) []string, connections int, meter Meter) *List {
	return &List{find: find, meter: meter, connections: connections, finding: make(chan struct{}, 1)}
}

// load fetches the list, the first time that it is called.
func (l *List) load(ctx context.Context) {
	l.finding <- struct{}{}
	defer func() { <-l.finding }()
	if l.find == nil {
		return
	}
	defer l.meter.WaitForServer()()
	l.bases = l.find(ctx)
	l.find = nil
	byHost := map[string]*throttle{}
	for _, base := range l.bases {
		host := web.Origin(base)
		if byHost[host] == nil {
			byHost[host] = newThrottle(l.connections)
		}
		l.throttles = append(l.throttles, byHost[host])
	}
}
