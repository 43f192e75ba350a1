package games

import (
	"context"
	"sync"
)

// A sharedUpdate is the one update of several plays. It goes on for as long as any of them wants it.
type sharedUpdate struct {
	start  func()
	cancel context.CancelFunc
	done   chan struct{}
	err    error

	mu sync.Mutex
	// waiting has a key for each play that has not left. The value is true while the play is inside await.
	// Progress goes only to those, so that a play's states never come from two goroutines at once.
	waiting map[*Play]bool
	started bool
}

func newSharedUpdate(plays []*Play) *sharedUpdate {
	s := &sharedUpdate{done: make(chan struct{}), waiting: map[*Play]bool{}}
	for _, p := range plays {
		s.waiting[p] = false
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.cancel = cancel
	s.start = sync.OnceFunc(func() {
		s.started = true
		go func() {
			defer close(s.done)
			if first := plays[0]; first.shouldUpdate() {
				// Most days there is nothing to download, and then the login follows the manifest at once.
				first.game.Client.OpenEarly(ctx, first.game.Origin)
				_, s.err = first.update(ctx, nil, s.report)
			}
		}()
	})
	return s
}

func (s *sharedUpdate) report(state State) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for p, awaits := range s.waiting {
		if awaits {
			p.report(state)
		}
	}
}

func (s *sharedUpdate) setWaiting(p *Play, waiting bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.waiting[p] = waiting
}

// await starts the update unless another play has, and waits for it to end.
func (s *sharedUpdate) await(ctx context.Context, p *Play) error {
	s.setWaiting(p, true)
	defer s.setWaiting(p, false)
	s.start()
	select {
	case <-s.done:
		return s.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// leave says that a play has no more use for the update. The last to leave cancels it,
// and waits until it has unlocked the game's folder.
func (s *sharedUpdate) leave(p *Play) {
	s.mu.Lock()
	delete(s.waiting, p)
	last := len(s.waiting) == 0
	s.mu.Unlock()
	if last {
		s.cancel()
		if s.started {
			<-s.done
		}
	}
}
