package mirrors

import (
	"context"
	"sync"
	"time"

	"porthole/internal/clock"
)

const (
	shortestGap = 50 * time.Millisecond
	longestGap  = time.Second
	// calmPeriod is how long a server must go without refusing before it is tried with one more connection.
	calmPeriod = 30 * time.Second
)

// A throttle holds the downloads from one host to what it will take. Servers limit connections
// or requests a second, and answer alike for both. So a refusal first costs a connection, and
// once there is only one, it lengthens the gap between requests.
type throttle struct {
	mu sync.Mutex
	// Of the most connections that there may ever be, so many are allowed now, and so many are open.
	most, allowed, open int
	gap                 time.Duration
	nextStart           time.Time
	calmSince           time.Time
	// freed is closed, and replaced, whenever a connection ends.
	freed chan struct{}
}

func newThrottle(most int) *throttle {
	return &throttle{most: most, allowed: most, freed: make(chan struct{})}
}

// acquire returns when a request may be sent. Unless it fails, the caller must call release.
func (t *throttle) acquire(ctx context.Context) error {
	for {
		t.mu.Lock()
		full := t.open >= t.allowed
		freed := t.freed
		untilNextStart := time.Until(t.nextStart)
		if !full && untilNextStart <= 0 {
			t.open++
			t.nextStart = time.Now().Add(t.gap)
			t.mu.Unlock()
			return nil
		}
		t.mu.Unlock()
		if !full {
			if err := clock.Sleep(ctx, untilNextStart); err != nil {
				return err
			}
			continue
		}
		select {
		case <-freed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (t *throttle) release() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open--
	close(t.freed)
	t.freed = make(chan struct{})
}

// slowDown is called when the server answers that it is busy, before that request's release.
func (t *throttle) slowDown() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.calmSince = time.Now()
	if t.open > 1 {
		t.allowed = min(t.allowed, t.open-1)
		return
	}
	t.allowed = 1
	t.gap = min(max(2*t.gap, shortestGap), longestGap)
	t.nextStart = time.Now().Add(t.gap)
}

// speedUp is called when the server accepts a request. It loosens the limits again,
// so that a passing outage does not slow the rest of the update.
func (t *throttle) speedUp() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.gap -= t.gap / 20
	if t.allowed < t.most && time.Since(t.calmSince) > calmPeriod {
		t.allowed++
		t.calmSince = time.Now()
	}
}
