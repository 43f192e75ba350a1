package update

import (
	"context"
	"io"

	"golang.org/x/time/rate"
)

// limitBurst is the most that one read takes under a limit.
const limitBurst = 32 << 10

// NewLimit returns a limit for jobs to share. It begins as none.
func NewLimit() *rate.Limiter { return rate.NewLimiter(rate.Inf, limitBurst) }

// SetLimit changes a limit, also for downloads under way. Zero is none.
func SetLimit(limit *rate.Limiter, megabytesPerSecond float64) {
	if megabytesPerSecond > 0 {
		limit.SetLimit(rate.Limit(megabytesPerSecond * 1e6))
	} else {
		limit.SetLimit(rate.Inf)
	}
}

// A limitedReader reads no faster than its limit allows.
type limitedReader struct {
	ctx   context.Context
	limit *rate.Limiter
	from  io.Reader
}

func (l limitedReader) Read(p []byte) (int, error) {
	if l.limit == nil || l.limit.Limit() == rate.Inf {
		return l.from.Read(p)
	}
	n, err := l.from.Read(p[:min(len(p), limitBurst)])
	_ = l.limit.WaitN(l.ctx, n) // a cancelled job is noticed at the next read
	return n, err
}
