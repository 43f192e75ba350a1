package live

import (
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"
)

func TestTimeLeft(t *testing.T) {
	// Each step is an answer, 30 seconds after the last. counted is in seconds by the server's clock, or 0 for none.
	type step struct{ defeated, counted, wantMinutes int }
	for name, steps := range map[string][]step{
		"a steady pace":                {{100, 0, 0}, {160, 0, 7}, {200, 0, 8}, {1000, 0, 1}},
		"answers that were cached":     {{100, 1000, 0}, {100, 1000, 0}, {150, 1120, 34}},
		"a server's clock that stands": {{100, 1000, 0}, {160, 1000, 7}},
		"no progress":                  {{100, 0, 0}, {100, 0, 0}},
		"hardly any":                   {{100, 0, 0}, {101, 0, 0}},
		"the same invader again":       {{800, 0, 0}, {900, 0, 1}, {10, 0, 0}, {120, 0, 4}},
	} {
		synctest.Test(t, func(t *testing.T) {
			var s server
			b := NewBoard([]Feed{s.feed("a")}, "here", filepath.Join(t.TempDir(), "cache.json"))
			for i, step := range steps {
				row := Invasion("Bubble Bay", "Yesman", step.defeated, 1000)
				if step.counted > 0 {
					row.Counted = time.Unix(int64(step.counted), 0)
				}
				s.report.Store(&Report{Sections: []Section{{Rows: []Row{row}}}})
				b.Refresh(t.Context(), all, nil)
				got := b.View().Feeds[0].Report.Events()[0]
				if got.Left != time.Duration(step.wantMinutes)*time.Minute || !got.Counted.IsZero() {
					t.Errorf("%s, step %d: %v left, want %d minutes", name, i, got.Left, step.wantMinutes)
				}
				time.Sleep(refreshEvery)
			}
		})
	}
}

func TestOnlyTheRecentPaceCounts(t *testing.T) {
	var samples []sample
	start := time.Now()
	for minute := range 31 {
		share := 0.01 * float64(max(minute-20, 0)) // nobody came for 20 minutes
		samples = addSample(samples, sample{share: share, fetched: start.Add(time.Duration(minute) * time.Minute)})
	}
	if left := timeLeft(samples); left != 90*time.Minute {
		t.Errorf("%v left", left)
	}
}
