package update

import (
	"context"
	"sync/atomic"

	"porthole/internal/web"
)

// A mirrorList is shared by a job's downloads, so that one's bad mirror is not every other's first.
type mirrorList struct {
	find  func(context.Context) []string
	meter *meter
	// finding is held while the list is fetched. Unlike a sync.Once, it lets a test's fake clock run meanwhile.
	finding chan struct{}
	bases   []string
	// throttles has one for each of bases. Mirrors on the same host share theirs.
	throttles []*throttle
	best      atomic.Int32
}

func (l *mirrorList) load(ctx context.Context) {
	l.finding <- struct{}{}
	defer func() { <-l.finding }()
	if l.find == nil {
		return
	}
	defer l.meter.waitForServer()()
	l.bases, l.find = l.find(ctx), nil
	byHost := map[string]*throttle{}
	for _, base := range l.bases {
		host := web.Origin(base)
		if byHost[host] == nil {
			byHost[host] = newThrottle()
		}
		l.throttles = append(l.throttles, byHost[host])
	}
}
