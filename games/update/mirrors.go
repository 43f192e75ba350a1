package update

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"sync/atomic"
	"time"

	"porthole/internal/web"
)

const (
	// fullCredit is what each mirror may spend on failures for one file. A passing fault costs 1,
	// wrong content 2 and a missing file all of it, which gives three tries, two and one.
	fullCredit   = 3
	firstBackOff = 500 * time.Millisecond
	longestWait  = 30 * time.Second
	// maxResumes bounds the cuts that cost nothing because the download got further.
	maxResumes = 200
)

// A mirrorList is shared by a job's downloads, so that one's bad mirror is not every other's first.
type mirrorList struct {
	find func(context.Context) []string
	// finding is held while the list is fetched. Unlike a sync.Once, it lets a test's fake clock run meanwhile.
	finding chan struct{}
	bases   []string
	best    atomic.Int32
}

// A rota is one download's way round the mirrors.
type rota struct {
	list    *mirrorList
	shared  bool
	at      int
	credit  []int
	tried   []bool
	pause   time.Duration
	resumes int
	// fault is the failure to report: the last, unless that is only a mirror without the file.
	fault error
}

func (l *mirrorList) rota(ctx context.Context, credit int) *rota {
	if l.finding <- struct{}{}; l.find != nil {
		l.bases, l.find = l.find(ctx), nil
	}
	<-l.finding
	// A delta's absence says nothing of a mirror.
	r := &rota{list: l, shared: credit == fullCredit, at: int(l.best.Load()), tried: make([]bool, len(l.bases))}
	for range l.bases {
		r.credit = append(r.credit, credit)
	}
	return r
}

// next returns the mirror to ask, after a back-off if it has failed before.
func (r *rota) next(ctx context.Context) (string, error) {
	for range r.credit {
		if r.credit[r.at] <= 0 {
			r.at = (r.at + 1) % len(r.credit)
			continue
		}
		if r.tried[r.at] {
			r.pause = max(2*r.pause, firstBackOff)
			clear(r.tried)
			if err := web.Sleep(ctx, min(max(r.pause, web.RetryAfter(r.fault)), longestWait)); err != nil {
				return "", err
			}
		}
		return r.list.bases[r.at], nil
	}
	return "", cmp.Or(ctx.Err(), r.fault, errors.New("there is no mirror to download it from. Check download_url, or try again later"))
}

// failed charges the mirror in hand, and moves on to the next.
func (r *rota) failed(err error, gotFurther bool) {
	cost := 1
	switch reply, isReply := errors.AsType[*web.ReplyError](err); {
	case gotFurther && r.resumes < maxResumes:
		cost, r.pause = 0, 0
		r.resumes++
	case isReply && reply.Status >= 400 && reply.Status < 500 && reply.Status != http.StatusTooManyRequests:
		cost = fullCredit
	case !web.MayPass(err):
		cost = 2
	}
	if r.fault == nil || !web.IsNotFound(err) {
		r.fault = err
	}
	r.credit[r.at] -= cost
	r.tried[r.at] = true
	next := (r.at + 1) % len(r.credit)
	if r.shared {
		r.list.best.CompareAndSwap(int32(r.at), int32(next))
	}
	r.at = next
}

// pardon gives every mirror at least one more try.
func (r *rota) pardon() {
	for i := range r.credit {
		r.credit[i] = max(r.credit[i], 1)
	}
	clear(r.tried)
}
