package update

import (
	"context"
	"sync/atomic"

	"porthole/internal/web"
)

// A mirrorList is shared by a job's downloads, so that when one of them finds a mirror bad, the others start at the next.
type mirrorList struct {
	find  func(context.Context) []string
	meter *meter
	// finding is held while the list is fetched. Unlike a sync.Once, it lets a test's fake clock run meanwhile.
	finding chan struct{}
	bases   []string
	// throttles has one for each of bases. Mirrors on the same host share theirs.
	throttles []*throttle
	// best is the index of the mirror at which a new download starts.
	best atomic.Int32
}

// load fetches the list, the first time that it is called.
func (l *mirrorList) load(ctx context.Context) {
	l.finding <- struct{}{}
	defer func() { <-l.finding }()
	if l.find == nil {
		return
	}
	defer l.meter.waitForServer()()
	l.bases = l.find(ctx)
	l.find = nil
	byHost := map[string]*throttle{}
	for _, base := range l.bases {
		host := web.Origin(base)
		if byHost[host] == nil {
			byHost[host] = newThrottle()
		}
		l.throttles = append(l.throttles, byHost[host])
	}
}
