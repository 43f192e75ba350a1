// Package mirrors chooses the mirror for each request of a download, and says when to wait and when to give up.
package mirrors

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"porthole/internal/clock"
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

const (
	// fullCredit is what each mirror may spend on failures for one file, after which it is not asked again.
	// An answer that makes no sense costs 1, so a mirror gets three tries at that. Wrong content costs 2,
	// for two tries, and a missing file costs all of it. An outage costs nothing, until it has lasted for web.OutagePatience.
	fullCredit = 3
	// deltaCredit is the credit for a delta. It is low because the whole file can be downloaded instead.
	deltaCredit = 1

	firstBackOff   = 500 * time.Millisecond
	longestBackOff = 5 * time.Second
	// longestWait bounds a server's Retry-After.
	longestWait = 30 * time.Second
	// deltaRetryTime is how long a delta is asked for again while its server answers with an error.
	deltaRetryTime = 5 * time.Second
	// maxResumes is how many cut connections cost nothing, provided that each brought new bytes.
	maxResumes = 200
)

var errNoMirror = errors.New("there is no mirror to download it from. Check download_url, or try again later")

// Rotation chooses the mirror for each request of one download. It moves to the next after
// each failure, and gives up when no mirror has credit left.
type Rotation struct {
	list *List
	// needed is false for a delta, which the whole file can stand in for.
	needed  bool
	current int           // the index of the mirror that is being asked, or is next
	credit  []int         // what each mirror has left
	tried   []bool        // the mirrors that have failed since the last back-off
	pause   time.Duration // the length of the last back-off
	resumes int
	// held is the throttle from which the current request has a connection, or nil.
	held *throttle
	// askedAt is when the last request was sent, and outageFrom when the first that met an outage was.
	askedAt, outageFrom time.Time
	// missing says that a mirror has answered that it lacks the file.
	missing bool
	// errToReport is the failure to report: the last, unless that is only a mirror without the file.
	errToReport error
}

// ForFile returns the rotation for a whole file.
func (l *List) ForFile(ctx context.Context) *Rotation { return l.newRotation(ctx, fullCredit) }

// ForDelta returns the rotation for a delta, which gives up sooner.
func (l *List) ForDelta(ctx context.Context) *Rotation { return l.newRotation(ctx, deltaCredit) }

func (l *List) newRotation(ctx context.Context, credit int) *Rotation {
	l.load(ctx)
	r := &Rotation{list: l, needed: credit == fullCredit, current: int(l.best.Load()), tried: make([]bool, len(l.bases))}
	r.credit = slices.Repeat([]int{credit}, len(l.bases))
	return r
}

// Next returns the mirror to ask, after a back-off if it has failed before. The request holds
// one of that mirror's connections until Failed or Release.
func (r *Rotation) Next(ctx context.Context) (string, error) {
	for range r.credit {
		if r.credit[r.current] <= 0 {
			r.current = (r.current + 1) % len(r.credit)
			continue
		}
		if r.tried[r.current] {
			if err := r.backOff(ctx); err != nil {
				return "", err
			}
		}
		stopWaiting := r.list.meter.WaitForServer()
		err := r.list.throttles[r.current].acquire(ctx)
		stopWaiting()
		if err != nil {
			return "", err
		}
		r.held = r.list.throttles[r.current]
		r.askedAt = time.Now()
		return r.list.bases[r.current], nil
	}
	return "", cmp.Or(ctx.Err(), r.errToReport, errNoMirror)
}

func (r *Rotation) backOff(ctx context.Context) error {
	defer r.list.meter.WaitForServer()()
	r.pause = min(max(2*r.pause, firstBackOff), longestBackOff)
	clear(r.tried)
	return clock.Sleep(ctx, min(max(r.pause, web.RetryAfter(r.errToReport)), longestWait))
}

// Accepted says that the current mirror has begun to send the file.
func (r *Rotation) Accepted() { r.held.speedUp() }

// Release gives back the connection of the current request, if there is one.
func (r *Rotation) Release() {
	if r.held != nil {
		r.held.release()
		r.held = nil
	}
}

// Failed takes credit from the current mirror, and moves on to the next. gotFurther says that the request brought new bytes.
func (r *Rotation) Failed(err error, gotFurther bool) {
	if web.IsBusy(err) && r.held != nil {
		r.held.slowDown()
	}
	r.Release()
	r.credit[r.current] -= r.cost(err, gotFurther)
	if r.errToReport == nil || !web.IsNotFound(err) {
		r.errToReport = err
	}
	r.tried[r.current] = true
	next := (r.current + 1) % len(r.credit)
	if r.needed { // a mirror that fails a delta may still be good for whole files
		r.list.best.CompareAndSwap(int32(r.current), int32(next))
	}
	r.current = next
}

// cost returns how much credit a failure takes, and notes what it shows: a resumed download, an outage or a missing file.
func (r *Rotation) cost(err error, gotFurther bool) int {
	reply, isReply := errors.AsType[*web.ReplyError](err)
	switch {
	case gotFurther && r.resumes < maxResumes:
		r.pause = 0
		r.resumes++
		return 0
	case gotFurther:
		return 1
	case web.IsOutage(err):
		if r.outageFrom.IsZero() {
			r.outageFrom = r.askedAt
		}
		if r.shouldWaitOutOutage(err) {
			return 0
		}
		return fullCredit
	case isReply && reply.Status >= 400:
		r.missing = true
		return fullCredit
	case web.MayPass(err):
		return 1
	}
	return 2
}

// shouldWaitOutOutage reports whether to go on asking. The wait starts again with every byte of any of
// the job's files, since a server may be refusing this one only until it has sent another.
func (r *Rotation) shouldWaitOutOutage(err error) bool {
	if web.RetryAfter(err) > web.OutagePatience {
		return false
	}
	outageLength := r.askedAt.Sub(r.outageFrom)
	_, answered := errors.AsType[*web.ReplyError](err)
	// A server that is up and fails a delta may well have the whole file.
	if !r.needed && (r.missing || answered && outageLength > deltaRetryTime) {
		return false
	}
	waited := min(outageLength, r.askedAt.Sub(r.list.meter.LastArrival()))
	return waited < web.OutagePatience
}

// AllowOneMoreTry gives every mirror at least one more try.
func (r *Rotation) AllowOneMoreTry() {
	for i := range r.credit {
		r.credit[i] = max(r.credit[i], 1)
	}
	clear(r.tried)
}
