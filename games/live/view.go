package live

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"porthole/internal/text/plain"
)

// View is a board at one moment.
type View struct {
	Feeds []FeedView
}

// FeedView is one feed's last answer, which outlives a failure to get the next.
type FeedView struct {
	Feed

	Report Report
	// At is when Report was fetched; it is zero if there is none.
	At  time.Time
	Err error
}

// View returns what is known now.
func (b *Board) View() View {
	b.mu.Lock()
	defer b.mu.Unlock()
	var v View
	for i, s := range b.states {
		v.Feeds = append(v.Feeds, FeedView{Feed: b.feeds[i], Report: s.Report, At: s.At, Err: s.err})
	}
	return v
}

// Summary joins what all the feeds say of the game as a whole. It has no sections.
func (v View) Summary() Report {
	var summary Report
	var notices []string
	for _, f := range v.Feeds {
		summary.Open = cmp.Or(f.Report.Open, summary.Open)
		summary.Population = cmp.Or(f.Report.Population, summary.Population)
		if f.Report.Notice != "" && !slices.Contains(notices, f.Report.Notice) {
			notices = append(notices, f.Report.Notice)
		}
	}
	summary.Notice = strings.Join(notices, " ")
	return summary
}

// Headline puts the summary in a line, such as "Open · 1,432 playing". It may be empty.
func (v View) Headline() string {
	var parts []string
	summary := v.Summary()
	if summary.Open != nil {
		state := "Closed"
		if *summary.Open {
			state = "Open"
		}
		parts = append(parts, state)
	}
	if summary.Population != nil {
		parts = append(parts, plain.Number(*summary.Population)+" playing")
	}
	for _, f := range v.Feeds {
		if f.Status && f.Age() != "" && parts != nil {
			parts = append(parts, f.Age())
		}
	}
	return strings.Join(parts, " · ")
}

// Age says how old an answer is, or is "" for one that is current.
func (f FeedView) Age() string {
	age, usual := time.Since(f.At), refreshEvery
	if f.Rarely {
		usual = rarelyEvery
	}
	switch {
	case f.At.IsZero() || f.Err == nil && age < 2*usual:
		return ""
	case age < time.Minute:
		return "as of a moment ago"
	}
	return "as of " + plain.Span(age.Truncate(time.Minute)) + " ago"
}

// Section returns one of the feed's sections. It is blank until the feed has answered.
func (f FeedView) Section(title string) Section {
	if i := slices.IndexFunc(f.Report.Sections, func(s Section) bool { return s.Title == title }); i >= 0 {
		return f.Report.Sections[i]
	}
	return Section{Title: title}
}
