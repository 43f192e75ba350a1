package model

import (
	"time"

	"porthole/games"
	"porthole/games/live"
	"porthole/gui/internal/notice"
	"porthole/internal/web"
)

// Live is what a game's servers say about it.
type Live struct {
	// Headline is a line such as "Open · 1,432 playing". It may be empty.
	Headline string
	Status   Status
	// Announcement is the server's own notice, if it has one.
	Announcement string
	Sections     []Section
	// HasAlerts says that the player can ask to be told of new events.
	HasAlerts bool
}

// Status is whether a game is open.
type Status int

// The statuses.
const (
	StatusUnknown Status = iota
	StatusOpen
	StatusClosed
)

// SectionKey names a section of a game's tab. The zero key is the note from config.toml.
type SectionKey struct {
	// Feed counts from 1.
	Feed, Index int
}

// SectionState is what a section has to show.
type SectionState int

// The states of a section.
const (
	SectionLoading SectionState = iota
	// SectionPaused has no answer, and is not fetched while a game runs.
	SectionPaused
	// SectionFailed has no answer, and its last request failed.
	SectionFailed
	// SectionReady has an answer, which may be old.
	SectionReady
	// SectionNote is the note from config.toml.
	SectionNote
)

// Section is one of the lists on the left of a game's tab.
type Section struct {
	live.Section

	Key   SectionKey
	State SectionState
	// Fetched is when its answer came, and Age says so in words if that is not recent.
	Fetched time.Time
	Age     string
	// Problem is set when the last request failed.
	Problem *notice.Notice
}

const leastRetryTime = 500 * time.Millisecond

// Feeds is the actions on live information.
type Feeds struct{ state *state }

// view needs the lock held.
func (f Feeds) view(g *games.Game) Live {
	board := f.state.launcher.Board(g).View()
	summary := board.Summary()
	view := Live{Headline: board.Headline(), Status: statusOf(summary), Announcement: summary.Notice}
	if g.Note != "" {
		view.Sections = append(view.Sections, Section{Section: live.Section{Title: "Notes"}, State: SectionNote})
	}
	for i, feed := range board.Feeds {
		view.HasAlerts = view.HasAlerts || feed.Alerts
		for j, title := range feed.Sections {
			section := Section{
				Section: feed.Section(title),
				Key:     SectionKey{Feed: i + 1, Index: j},
				State:   f.stateOf(g.ID, feed),
				Fetched: feed.At,
				Age:     feed.Age(),
			}
			if feed.Err != nil {
				section.Problem = new(notice.Of(feed.Err))
			}
			view.Sections = append(view.Sections, section)
		}
	}
	return view
}

func statusOf(summary live.Report) Status {
	switch {
	case summary.Open == nil:
		return StatusUnknown
	case *summary.Open:
		return StatusOpen
	}
	return StatusClosed
}

func (f Feeds) stateOf(game string, feed live.FeedView) SectionState {
	switch {
	case !feed.At.IsZero():
		return SectionReady
	case f.state.tab(game).isRetryingFeeds:
		return SectionLoading
	case feed.Err != nil:
		return SectionFailed
	case f.state.attempts.anyRunning():
		return SectionPaused
	}
	return SectionLoading
}

// Retry asks for a game's live information now, as far as its server's rules allow.
func (f Feeds) Retry(game string) {
	s := f.state
	var g *games.Game
	s.change(func() {
		if t := s.tab(game); !t.isRetryingFeeds {
			g = s.game(game)
			t.isRetryingFeeds = g != nil
		}
	})
	if g == nil {
		return
	}
	s.start(func() {
		s.launcher.Board(g).Force(s.life)
		// A failure can come back at once, and a button that seems to do nothing gets pressed again and again.
		_ = web.Sleep(s.life, leastRetryTime)
		s.change(func() { s.tab(game).isRetryingFeeds = false })
	})
}

// refreshDue asks for what is due: everything for the current tab unless a game is running, and
// any feed that the player wants alerts from.
func (f Feeds) refreshDue() {
	s := f.state
	s.mu.Lock()
	known, currentGame, isPlaying := s.catalog, s.presence.game, s.attempts.anyRunning()
	s.mu.Unlock()

	for _, g := range known.Visible() {
		isCurrent := g.ID == currentGame
		wantsAlerts := known.Config.Game(g.ID).Alerts
		if len(g.Feeds) == 0 || !isCurrent && !wantsAlerts {
			continue
		}
		isWanted := func(feed live.Feed) bool { return isCurrent && !isPlaying || wantsAlerts && feed.Alerts }
		s.launcher.Refresh(g, isWanted, func(hasNewEvent bool) {
			nudge(s.changes)
			if hasNewEvent && wantsAlerts {
				go s.system.Notify(alertWords)
			}
		})
	}
}
