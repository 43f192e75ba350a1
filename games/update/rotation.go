package update

import (
	"cmp"
	"context"
	"errors"
	"time"

	"porthole/internal/web"
)

const (
	// fullCredit is what each mirror may spend on failures for one file. An answer that makes no sense
	// costs 1, wrong content 2 and a missing file all of it, which gives three tries, two and one.
	// An outage costs nothing, until it has lasted for web.OutagePatience.
	fullCredit = 3

	firstBackOff, longestBackOff = 500 * time.Millisecond, 5 * time.Second
	// longestWait bounds a server's Retry-After.
	longestWait = 30 * time.Second
	// deltaPatience is how long a delta is asked for again while its server answers with an error.
	deltaPatience = 5 * time.Second
	// maxResumes bounds the cuts that cost nothing because the download got further.
	maxResumes = 200
)

// A rota is one download's way round the mirrors.
type rota struct {
	list *mirrorList
	// needed is false for a delta, which the whole file can stand in for.
	needed  bool
	at      int
	credit  []int
	tried   []bool
	pause   time.Duration
	resumes int
	// held is the throttle that the request in hand has entered, or nil.
	held *throttle
	// askedAt is when the last request was sent, and outageFrom when the first that met an outage was.
	askedAt, outageFrom time.Time
	// missing says that a mirror has answered that it lacks the file.
	missing bool
	// fault is the failure to report: the last, unless that is only a mirror without the file.
	fault error
}

func (l *mirrorList) rota(ctx context.Context, credit int) *rota {
	l.load(ctx)
	r := &rota{list: l, needed: credit == fullCredit, at: int(l.best.Load()), tried: make([]bool, len(l.bases))}
	for range l.bases {
		r.credit = append(r.credit, credit)
	}
	return r
}

// next returns the mirror to ask, after a back-off if it has failed before. The request holds
// one of that mirror's connections until failed or release.
func (r *rota) next(ctx context.Context) (string, error) {
	for range r.credit {
		if r.credit[r.at] <= 0 {
			r.at = (r.at + 1) % len(r.credit)
			continue
		}
		if r.tried[r.at] {
			if err := r.backOff(ctx); err != nil {
				return "", err
			}
		}
		stopWaiting := r.list.meter.waitForServer()
		err := r.list.throttles[r.at].enter(ctx)
		stopWaiting()
		if err != nil {
			return "", err
		}
		r.held, r.askedAt = r.list.throttles[r.at], time.Now()
		return r.list.bases[r.at], nil
	}
	return "", cmp.Or(ctx.Err(), r.fault, errors.New("there is no mirror to download it from. Check download_url, or try again later"))
}

func (r *rota) backOff(ctx context.Context) error {
	defer r.list.meter.waitForServer()()
	r.pause = min(max(2*r.pause, firstBackOff), longestBackOff)
	clear(r.tried)
	return web.Sleep(ctx, min(max(r.pause, web.RetryAfter(r.fault)), longestWait))
}

// accepted says that the mirror in hand has begun to send the file.
func (r *rota) accepted() { r.held.accepted() }

// release gives back the connection of the request in hand, if there is one.
func (r *rota) release() {
	if r.held != nil {
		r.held.leave()
		r.held = nil
	}
}

// failed charges the mirror in hand, and moves on to the next.
func (r *rota) failed(err error, gotFurther bool) {
	if web.IsBusy(err) && r.held != nil {
		r.held.refused()
	}
	r.release()
	r.credit[r.at] -= r.cost(err, gotFurther)
	if r.fault == nil || !web.IsNotFound(err) {
		r.fault = err
	}
	r.tried[r.at] = true
	next := (r.at + 1) % len(r.credit)
	if r.needed { // a delta's absence says nothing of a mirror
		r.list.best.CompareAndSwap(int32(r.at), int32(next))
	}
	r.at = next
}

func (r *rota) cost(err error, gotFurther bool) int {
	reply, isReply := errors.AsType[*web.ReplyError](err)
	switch {
	case gotFurther && r.resumes < maxResumes:
		r.pause = 0
		r.resumes++
		return 0
	case gotFurther:
		return 1
	case web.IsOutage(err) && r.outlastsOutage(err):
		return 0
	case web.IsOutage(err):
		return fullCredit
	case isReply && reply.Status >= 400:
		r.missing = true
		return fullCredit
	case web.MayPass(err):
		return 1
	}
	return 2
}

// outlastsOutage reports whether to go on asking. The wait starts again with every byte of any of
// the job's files, since a server may be refusing this one only until it has sent another.
func (r *rota) outlastsOutage(err error) bool {
	if r.outageFrom.IsZero() {
		r.outageFrom = r.askedAt
	}
	if web.RetryAfter(err) > web.OutagePatience {
		return false
	}
	// A server that is up and fails a delta may well have the whole file.
	if _, answered := errors.AsType[*web.ReplyError](err); !r.needed && (r.missing || answered && r.askedAt.Sub(r.outageFrom) > deltaPatience) {
		return false
	}
	waited := min(r.askedAt.Sub(r.outageFrom), r.askedAt.Sub(r.list.meter.lastArrival()))
	return waited < web.OutagePatience
}

// pardon gives every mirror at least one more try.
func (r *rota) pardon() {
	for i := range r.credit {
		r.credit[i] = max(r.credit[i], 1)
	}
	clear(r.tried)
}
