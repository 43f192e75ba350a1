package live

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"porthole/internal/clock"
	"porthole/internal/disk"
	"porthole/internal/disk/statefile"
	"porthole/internal/fault"
	"porthole/internal/web"
)

const (
	refreshEvery = 30 * time.Second
	rarelyEvery  = 10 * time.Minute
	// awaitOpenTimeout ends AwaitOpen, so that a launcher that was left running does not ask for ever.
	awaitOpenTimeout = 24 * time.Hour
)

// Board is what is known from one game's feeds. It is safe for concurrent use.
type Board struct {
	feeds   []Feed
	server  string
	cache   statefile.File[cacheContents]
	loading sync.Once
	saving  sync.Mutex

	mu     sync.Mutex
	states []feedState
}

type feedState struct {
	answer
	err      error
	failures int
	asked    time.Time
	busy     bool // a request is under way
	// fresh says that the answer came in this run, and not from the cache.
	fresh bool
	// progress is what recent answers have said of each event's share.
	progress map[string][]sample
}

type answer struct {
	Report Report    `json:"report"`
	At     time.Time `json:"at"`
}

type cacheContents struct {
	Server  string            `json:"server"`
	Answers map[string]answer `json:"answers"`
}

// NewBoard returns a board that keeps its cache in a file, for as long as the game stays at one server.
func NewBoard(feeds []Feed, server, cacheFile string) *Board {
	return &Board{
		feeds:  feeds,
		server: server,
		cache:  statefile.File[cacheContents]{Path: cacheFile, Version: 1, Limit: 16 * disk.MiB},
		states: make([]feedState, len(feeds)),
	}
}

func (b *Board) load() {
	kept, err := b.cache.Load()
	b.mu.Lock()
	defer b.mu.Unlock()
	for i, feed := range b.feeds {
		if a := kept.Answers[feed.ID]; err == nil && kept.Server == b.server && !a.At.After(time.Now()) {
			b.states[i].answer = a
			b.states[i].asked = a.At
		}
	}
}

// refreshInterval is how long a feed is left alone after it has been asked. It doubles with each failure in a row.
func (s feedState) refreshInterval(feed Feed) time.Duration {
	if s.err == nil && feed.Rarely {
		return rarelyEvery
	}
	backOff := refreshEvery << min(s.failures, 5)
	return min(max(backOff, web.RetryAfter(s.err)), rarelyEvery)
}

// Refresh asks the wanted feeds that are due, all at once, and returns when they have answered.
// changed, which may be nil, is called after each answer. isNew says that the answer has an event that the last one lacked.
func (b *Board) Refresh(ctx context.Context, wanted func(Feed) bool, changed func(isNew bool)) {
	b.loading.Do(func() {
		b.load()
		if changed != nil {
			changed(false)
		}
	})
	b.fetchDue(ctx, func(f Feed, s feedState) bool { return wanted(f) && time.Since(s.asked) >= s.refreshInterval(f) }, changed)
}

// Force asks every feed now, unless its server's rules forbid that, and reports whether any answered.
func (b *Board) Force(ctx context.Context) bool {
	b.loading.Do(b.load)
	b.fetchDue(ctx, func(f Feed, s feedState) bool { return time.Since(s.asked) >= f.Gap }, nil)
	return slices.ContainsFunc(b.View().Feeds, func(f FeedView) bool { return f.Err == nil })
}

func (b *Board) fetchDue(ctx context.Context, due func(Feed, feedState) bool, changed func(bool)) {
	var asking sync.WaitGroup
	askedAny := false
	b.mu.Lock()
	for i, feed := range b.feeds {
		if s := &b.states[i]; !s.busy && due(feed, *s) {
			s.busy = true
			s.asked = time.Now()
			askedAny = true
			asking.Go(func() {
				report, err := feed.Fetch(ctx)
				isNew := b.recordAnswer(i, report, err)
				if changed != nil {
					changed(isNew)
				}
			})
		}
	}
	b.mu.Unlock()
	asking.Wait()
	if askedAny && ctx.Err() == nil {
		b.save()
	}
}

// recordAnswer stores the outcome of a request for feed i, and reports whether it brought a new event.
func (b *Board) recordAnswer(i int, report Report, err error) (isNew bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	s := &b.states[i]
	s.busy = false
	switch {
	case errors.Is(err, context.Canceled):
	case err != nil:
		s.err = err
		s.failures++
	default:
		isNew = s.fresh && report.hasEventMissingFrom(s.Report)
		s.answer = answer{At: time.Now()}
		s.Report, s.progress = withTimeLeft(report, s.progress, s.At)
		s.err = nil
		s.failures = 0
		s.fresh = true
	}
	return isNew
}

func (r Report) hasEventMissingFrom(earlier Report) bool {
	known := map[string]bool{}
	for _, row := range earlier.Events() {
		known[row.Event] = true
	}
	return slices.ContainsFunc(r.Events(), func(row Row) bool { return !known[row.Event] })
}

func (b *Board) save() {
	b.saving.Lock()
	defer b.saving.Unlock()
	kept := cacheContents{Server: b.server, Answers: map[string]answer{}}
	for _, f := range b.View().Feeds {
		if !f.At.IsZero() {
			kept.Answers[f.ID] = answer{Report: f.Report, At: f.At}
		}
	}
	if len(kept.Answers) > 0 {
		_ = b.cache.Save(kept) // the cache is needed only to have something to show offline
	}
}

// AwaitOpen returns once the status feed has said, after this call, that the game is open.
// It does not back off, since a feed that fails is just what maintenance looks like. Only the server's own Retry-After slows it.
func (b *Board) AwaitOpen(ctx context.Context) error {
	b.loading.Do(b.load)
	isDue := func(f Feed, s feedState) bool {
		pause := min(max(refreshEvery, web.RetryAfter(s.err)), rarelyEvery)
		return f.Status && time.Since(s.asked) >= pause
	}
	for began := time.Now(); time.Since(began) < awaitOpenTimeout; {
		b.fetchDue(ctx, isDue, nil)
		for _, f := range b.View().Feeds {
			if f.Status && !f.At.Before(began) && f.Report.Open != nil && *f.Report.Open {
				return nil
			}
		}
		if err := clock.Sleep(ctx, time.Second); err != nil {
			return err
		}
	}
	return fault.Advice.New("the game did not open within a day. Press Play to try it anyway")
}
