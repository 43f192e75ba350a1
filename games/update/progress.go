package update

import (
	"fmt"
	"sync"
	"time"

	"porthole/internal/text/plain"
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

var phaseTitles = [...]string{
	Waiting:     "Waiting for another update",
	Checking:    "Checking files",
	Downloading: "Downloading",
	Finishing:   "Finishing",
}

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
	return phaseTitles[p.Phase]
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
		secondsLeft := min((p.TotalBytes-p.Bytes)/p.Speed+1, 1e7)
		text += fmt.Sprintf(", about %s left", plain.Span(time.Duration(secondsLeft)*time.Second))
	}
	return text
}

const (
	reportEvery = 200 * time.Millisecond
	// speedSamples at reportEvery make three seconds.
	speedSamples = 15
	// notableSilence is the shortest silence of a server's that the player is told of.
	notableSilence = 2 * time.Second
)

// A meter counts the files and bytes of many goroutines, and reports the progress at a pace that a window can draw.
type meter struct {
	report  func(Progress)
	stopped chan struct{}
	ticking sync.WaitGroup

	mu           sync.Mutex
	progress     Progress
	sizes        map[string]int64 // of the downloads that have begun
	sumOfSizes   int64            // their sum
	networkBytes int64            // the bytes received, without those that an earlier run left
	previous     []int64          // networkBytes at the last few reports
	// arrived is when the last byte came, and quietFrom when the present wait for one began.
	arrived, quietFrom time.Time
	// waiting counts the downloads that wait for a server now.
	waiting int
}

func startMeter(report func(Progress)) *meter {
	m := &meter{report: report, stopped: make(chan struct{}), sizes: map[string]int64{}, progress: Progress{Phase: Checking}}
	if report == nil {
		m.report = func(Progress) {}
	}
	m.ticking.Go(func() {
		for ticks := time.Tick(reportEvery); ; {
			select {
			case <-ticks:
				m.withLock(m.tick)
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

func (m *meter) withLock(f func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	f()
}

func (m *meter) begin(phase Phase, files int) {
	m.withLock(func() {
		m.progress = Progress{Phase: phase, TotalFiles: files}
		m.previous = []int64{m.networkBytes}
		m.quietFrom = time.Now()
		if phase == Finishing {
			m.progress.Share = 1
		}
		m.report(m.progress)
	})
}

func (m *meter) fileDone()             { m.withLock(func() { m.progress.Files++ }) }
func (m *meter) addResumed(n int)      { m.withLock(func() { m.progress.Bytes += int64(n) }) }
func (m *meter) subtractBytes(n int64) { m.withLock(func() { m.progress.Bytes -= n }) }

func (m *meter) addReceived(n int) {
	if n == 0 {
		return
	}
	m.withLock(func() {
		m.progress.Bytes += int64(n)
		m.networkBytes += int64(n)
		m.arrived = time.Now()
		m.quietFrom = m.arrived
	})
}

func (m *meter) LastArrival() (at time.Time) {
	m.withLock(func() { at = m.arrived })
	return at
}

// WaitForServer counts the caller as waiting, until it calls the result.
func (m *meter) WaitForServer() (stop func()) {
	m.withLock(func() { m.waiting++ })
	return func() { m.withLock(func() { m.waiting-- }) }
}

func (m *meter) setSize(download string, size int64) {
	m.withLock(func() {
		m.sumOfSizes += size - m.sizes[download]
		m.sizes[download] = size
	})
}

// tick works out the total, the speed and the silence, and reports them. The caller holds mu.
func (m *meter) tick() {
	p := &m.progress
	share := float64(p.Files) / float64(max(p.TotalFiles, 1))
	if begun := len(m.sizes); p.Phase == Downloading && begun > 0 {
		// The files that have not begun are taken to be like those that have.
		notBegun := max(p.TotalFiles-max(begun, p.Files), 0)
		averageSize := m.sumOfSizes / int64(begun)
		p.TotalBytes = max(m.sumOfSizes+averageSize*int64(notBegun), p.Bytes, 1)
		share = float64(p.Bytes) / float64(p.TotalBytes)
	}
	if n := len(m.previous); n > 0 {
		p.Speed = (m.networkBytes - m.previous[0]) * int64(time.Second/reportEvery) / int64(n)
	}
	m.previous = append(m.previous[max(len(m.previous)+1-speedSamples, 0):], m.networkBytes)
	p.Share = max(p.Share, share)
	p.Silence = 0
	if m.waiting == 0 { // time spent unpacking, or held by the download limit, is not the server's silence
		m.quietFrom = time.Now()
	} else if quiet := time.Since(m.quietFrom); quiet >= notableSilence {
		p.Silence = quiet
	}
	m.report(*p)
}
