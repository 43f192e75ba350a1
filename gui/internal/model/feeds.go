package model

import (
	"time"

	"porthole/games"
	"porthole/games/live"
	"porthole/gui/internal/notice"
	"porthole/internal/clock"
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

// SectionKey names a section of a game's tab. The zero key is no section's.
type SectionKey struct {
	// Feed counts from 1. It is 0 for the sections that come from no feed.
	Feed, Index int
}

var (
	nowKey  = SectionKey{Index: 1}
	noteKey = SectionKey{Index: 2}
	// PacksKey is the section of content packs.
	PacksKey = SectionKey{Index: 3}
)

// SectionState is what a section has to show.
type SectionState int

// The states of a section.
const (
	SectionLoading SectionState = iota
	// SectionFailed has no answer, and its last request failed.
	SectionFailed
	// SectionReady has an answer, which may be old.
	SectionReady
	// SectionNote is the note from config.toml.
	SectionNote
	// SectionNow is the running games' toons, above the sections that are InNow.
	SectionNow
	// SectionPacks is the game's content packs.
	SectionPacks
)

// Section is one of the lists on the left of a game's tab.
type Section struct {
	live.Section

	Key   SectionKey
	State SectionState
	// InNow says that it shows under the toons as well, and HasAlerts that its rows are what alerts are about.
	InNow, HasAlerts bool
	// Age says when its answer came, if that is not recent.
	Age string
	// Marks say why some rows matter to the player, by their Event.
	Marks map[string]string
	// Problem is set when the last request failed.
	Problem *notice.Notice
}

const leastRetryTime = 500 * time.Millisecond

// Feeds is one game's live information. The launcher keeps the servers' answers.
type Feeds struct {
	loop     *loop
	launcher *games.Launcher
	entry    *Entry

	// isRetrying says that the player has asked for it again.
	isRetrying bool
}

// Retry asks for the live information now, as far as the server's rules allow.
func (f *Feeds) Retry() {
	f.loop.change(func() {
		g := f.entry.game
		if g == nil || f.isRetrying {
			return
		}
		f.isRetrying = true
		f.loop.start(func() {
			f.launcher.Board(g).Force(f.loop.life)
			// A failure can come back at once, and a button that seems to do nothing gets pressed again and again.
			_ = clock.Sleep(f.loop.life, leastRetryTime)
			f.loop.change(func() { f.isRetrying = false })
		})
	})
}

// currentEvents returns a game's invasions and fleets, and whether they are known as of now. Old ones may be over, and are left out.
func (f *Feeds) currentEvents(g *games.Game) (events []live.Row, areCurrent bool) {
	for _, feed := range f.launcher.Board(g).View().Feeds {
		if feed.Alerts && !feed.At.IsZero() && feed.Age() == "" {
			return feed.Report.Events(), true
		}
	}
	return nil, false
}

// The methods below need the lock held.

// refreshDue asks for the feeds that are due: all of them, those that alerts come from, or none.
func (f *Feeds) refreshDue(wantsAll, wantsAlerts bool) {
	g := f.entry.game
	if g.Hidden || len(g.Feeds) == 0 || !wantsAll && !wantsAlerts {
		return
	}
	isWanted := func(feed live.Feed) bool { return wantsAll || wantsAlerts && feed.Alerts }
	f.launcher.Refresh(g, isWanted, func(bool) { f.loop.announce() })
}

func (f *Feeds) view(isRunning bool, marks map[string]string) Live {
	g := f.entry.game
	board := f.launcher.Board(g).View()
	summary := board.Summary()
	view := Live{Headline: board.Headline(), Status: statusOf(summary), Announcement: summary.Notice}
	if g.Companion != nil && isRunning {
		view.Sections = append(view.Sections, Section{Section: live.Section{Title: "Now"}, Key: nowKey, State: SectionNow})
	}
	if g.Note != "" {
		view.Sections = append(view.Sections, Section{Section: live.Section{Title: "Notes"}, Key: noteKey, State: SectionNote})
	}
	for i, feed := range board.Feeds {
		view.HasAlerts = view.HasAlerts || feed.Alerts
		for j, title := range feed.Sections {
			section := Section{
				Section:   feed.Section(title),
				Key:       SectionKey{Feed: i + 1, Index: j},
				State:     f.stateOf(feed),
				InNow:     feed.Now,
				HasAlerts: feed.Alerts && j == len(feed.Sections)-1,
				Marks:     marks,
				Age:       feed.Age(),
			}
			if feed.Err != nil {
				section.Problem = new(notice.Of(feed.Err))
			}
			view.Sections = append(view.Sections, section)
		}
	}
	if g.PacksDir != "" {
		view.Sections = append(view.Sections, Section{Section: live.Section{Title: "Packs"}, Key: PacksKey, State: SectionPacks})
	}
	return view
}

func (f *Feeds) stateOf(feed live.FeedView) SectionState {
	switch {
	case !feed.At.IsZero():
		return SectionReady
	case f.isRetrying:
		return SectionLoading
	case feed.Err != nil:
		return SectionFailed
	}
	return SectionLoading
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
