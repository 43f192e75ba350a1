package update

import (
	"fmt"
	"sync"
	"time"

	"porthole/internal/plain"
)

// Phase is what an update is doing.
type Phase int

// The phases, in order.
const (
	// Waiting is for another updater of the same folder.
	Waiting Phase = iota
	Checking
	Downloading
	Finishing
)

// Progress is how far a phase has come.
type Progress struct {
	Phase             Phase
	Files, TotalFiles int
	// Bytes have been downloaded. No manifest gives sizes, so TotalBytes is an estimate until the
	// last download has begun.
	Bytes, TotalBytes int64
	// Speed is in bytes a second, over the last few.
	Speed int64
	// Share is between 0 and 1, and never falls within a phase.
	Share float64
	// Silence is how long the server has sent nothing, once that is long enough to tell of.
	Silence time.Duration
}

// Title names the phase.
func (p Progress) Title() string {
	if p.Silence > 0 {
		return "Waiting for the server"
	}
	return [...]string{"Waiting for another update", "Checking files", "Downloading", "Finishing"}[p.Phase]
}

// Detail gives the files, bytes, speed and time left, as far as they are known.
// between goes after the first two.
func (p Progress) Detail(between string) string {
	if p.TotalFiles == 0 {
		return ""
	}
	text := fmt.Sprintf("%s of %s", plain.Number(p.Files), plain.Count(p.TotalFiles, "file"))
	if p.Bytes > 0 {
		text += ", " + plain.Bytes(p.Bytes)
	}
	if p.Silence > 0 {
		return text + between + "nothing has come for " + plain.Span(p.Silence) + ", still trying"
	}
	if p.Speed > 0 {
		text += between + plain.Bytes(p.Speed) + "/s"
	}
	if p.Speed > 0 && p.TotalBytes > p.Bytes {
		text += fmt.Sprintf(", about %s left", plain.Span(time.Duration(min((p.TotalBytes-p.Bytes)/p.Speed+1, 1e7))*time.Second))
	}
	return text
}

const (
	reportEvery = 200 * time.Millisecond
	// speedSamples at reportEvery make three seconds.
	speedSamples = 15
	// notableSilence is the shortest that the player is told of.
	notableSilence = 2 * time.Second
)

// A meter counts for many goroutines, and reports at a pace that a window can draw.
type meter struct {
	report  func(Progress)
	stopped chan struct{}
	ticking sync.WaitGroup

	mu       sync.Mutex
	now      Progress
	sizes    map[string]int64 // of the downloads that have begun
	known    int64            // their sum
	network  int64
	previous []int64 // network, at the last few reports
	// arrived is when the last byte came, and quietFrom when the present wait for one began.
	arrived, quietFrom time.Time
	// waiting counts the downloads that wait for a server now.
	waiting int
}

func startMeter(report func(Progress)) *meter {
	m := &meter{report: report, stopped: make(chan struct{}), sizes: map[string]int64{}, now: Progress{Phase: Checking}}
	if report == nil {
		m.report = func(Progress) {}
	}
	m.ticking.Go(func() {
		for ticks := time.Tick(reportEvery); ; {
			select {
			case <-ticks:
				m.with(m.tick)
			case <-m.stopped:
				return
			}
		}
	})
	return m
}

func (m *meter) stop() {
	close(m.stopped)
	m.ticking.Wait()
}

func (m *meter) with(f func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	f()
}

func (m *meter) begin(phase Phase, files int) {
	m.with(func() {
		m.now, m.previous = Progress{Phase: phase, TotalFiles: files}, []int64{m.network}
		m.quietFrom = time.Now()
		if phase == Finishing {
			m.now.Share = 1
		}
		m.report(m.now)
	})
}

func (m *meter) fileDone()       { m.with(func() { m.now.Files++ }) }
func (m *meter) resumed(n int)   { m.with(func() { m.now.Bytes += int64(n) }) }
func (m *meter) discard(n int64) { m.with(func() { m.now.Bytes -= n }) }

func (m *meter) received(n int) {
	if n == 0 {
		return
	}
	m.with(func() {
		m.now.Bytes, m.network = m.now.Bytes+int64(n), m.network+int64(n)
		m.arrived, m.quietFrom = time.Now(), time.Now()
	})
}

func (m *meter) lastArrival() (at time.Time) {
	m.with(func() { at = m.arrived })
	return at
}

// waitForServer counts the caller as waiting, until it calls the result.
func (m *meter) waitForServer() (stop func()) {
	m.with(func() { m.waiting++ })
	return func() { m.with(func() { m.waiting-- }) }
}

func (m *meter) sized(download string, size int64) {
	m.with(func() { m.known, m.sizes[download] = m.known+size-m.sizes[download], size })
}

func (m *meter) tick() {
	p := &m.now
	share := float64(p.Files) / float64(max(p.TotalFiles, 1))
	if begun := len(m.sizes); p.Phase == Downloading && begun > 0 {
		// The files that have not begun are taken to be like those that have.
		waiting := max(p.TotalFiles-max(begun, p.Files), 0)
		p.TotalBytes = max(m.known+m.known/int64(begun)*int64(waiting), p.Bytes, 1)
		share = float64(p.Bytes) / float64(p.TotalBytes)
	}
	if n := len(m.previous); n > 0 {
		p.Speed = (m.network - m.previous[0]) * int64(time.Second/reportEvery) / int64(n)
	}
	m.previous = append(m.previous[max(len(m.previous)+1-speedSamples, 0):], m.network)
	p.Share, p.Silence = max(p.Share, share), 0
	if m.waiting == 0 { // unpacking, or a download limit, is no silence of the server's
		m.quietFrom = time.Now()
	} else if quiet := time.Since(m.quietFrom); quiet >= notableSilence {
		p.Silence = quiet
	}
	m.report(*p)
}
