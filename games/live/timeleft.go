package live

import (
	"math"
	"slices"
	"time"
)

const (
	// paceSpan is how far back an event's pace is measured. An invasion speeds up as players come to it.
	paceSpan = 5 * time.Minute
	// leastPaceSpan is the shortest time that gives a pace worth showing.
	leastPaceSpan = 20 * time.Second
	// longestEstimate is where an estimate stops meaning anything, because the event has all but stalled.
	longestEstimate = 3 * time.Hour
)

// A sample is an event's share in one answer.
type sample struct {
	share float64
	// counted is by the server's clock, and may be zero. fetched is by this computer's.
	counted, fetched time.Time
}

// withTimeLeft returns a report in which each event has its Left, and the samples to keep for the next answer.
func withTimeLeft(report Report, earlier map[string][]sample, now time.Time) (Report, map[string][]sample) {
	kept := map[string][]sample{}
	report.Sections = slices.Clone(report.Sections)
	for i := range report.Sections {
		rows := slices.Clone(report.Sections[i].Rows)
		for j, row := range rows {
			if row.Event != "" && row.Share != nil {
				kept[row.Event] = addSample(earlier[row.Event], sample{share: *row.Share, counted: row.Counted, fetched: now})
				rows[j].Left = timeLeft(kept[row.Event])
			}
			rows[j].Counted = time.Time{} // so that two answers which say the same are equal
		}
		report.Sections[i].Rows = rows
	}
	return report, kept
}

func addSample(samples []sample, next sample) []sample {
	if len(samples) > 0 && next.share < samples[len(samples)-1].share {
		samples = nil // the same invader has come to the same place again
	}
	isOld := func(s sample) bool { return next.fetched.Sub(s.fetched) > paceSpan }
	return append(slices.DeleteFunc(slices.Clone(samples), isOld), next)
}

// timeLeft is in whole minutes. It is zero where the samples do not tell.
func timeLeft(samples []sample) time.Duration {
	first, last := samples[0], samples[len(samples)-1]
	// The server's own times are better, since its answers may be a minute old when they are fetched.
	span := last.counted.Sub(first.counted)
	if first.counted.IsZero() || span <= 0 {
		span = last.fetched.Sub(first.fetched)
	}
	if span < leastPaceSpan || last.share <= first.share {
		return 0
	}
	minutes := span.Minutes() * (1 - last.share) / (last.share - first.share)
	if minutes > longestEstimate.Minutes() {
		return 0
	}
	return time.Duration(max(math.Round(minutes), 1)) * time.Minute
}
