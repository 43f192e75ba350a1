package model

import (
	"image"
	"reflect"
	"time"

	"porthole/games"
	"porthole/games/live"
	"porthole/gui/internal/model/alerts"
	"porthole/internal/companion"
	"porthole/internal/config"
	"porthole/internal/text/plain"
)

// Companion is what a game's running copies say of their toons.
type Companion struct {
	// Switch says where the player turns that on in the game. It is "" for a game that has no such thing.
	Switch string
	Cards  []ToonCard
}

// ToonCard is one running game.
type ToonCard struct {
	companion.Card

	// Label is what to call its account, or "" if that is unknown.
	Label string
	// Portrait is nil while there is none.
	Portrait image.Image
	// Helping has, for each of the toon's tasks, the places whose invasions would help it.
	Helping [][]string
}

// A liveWatch is what the model keeps to follow one game's toons and events. Only the clock's goroutine
// uses it, except for the watcher, which has a lock of its own.
type liveWatch struct {
	watcher *companion.Watcher
	// album is nil while the companion is off, and isErased says that its toons have been deleted since.
	album    *companion.Album
	isErased bool
	teller   alerts.Teller
}

// liveNews is what the clock has last found out about a game's toons and events. It is worked out there, and not for each snapshot.
type liveNews struct {
	cards []ToonCard
	// lastToons is by user, and marks by a row's Event.
	lastToons   map[string]companion.Likeness
	marks       map[string]string
	wantsAlerts bool
}

// Toons is the actions on the toons of running games.
type Toons struct{ state *state }

// AskAgain asks a game that has said No, or has not answered.
func (t Toons) AskAgain(game string, port int) {
	t.state.locked(func() { t.state.tab(game).liveWatch.watcher.AskAgain(port) })
	nudge(t.state.tickNow)
}

// view needs the lock held.
func (t Toons) view(g *games.Game) Companion {
	if g.Companion == nil {
		return Companion{}
	}
	return Companion{Switch: g.Companion.Switch(), Cards: t.state.tab(g.ID).liveNews.cards}
}

// follow polls the running games, matches their toons with the invasions, and sends the alerts that are due.
func (t Toons) follow() {
	s := t.state
	s.mu.Lock()
	known, runs := s.catalog, s.attempts.companionRuns()
	s.mu.Unlock()
	for _, g := range known.Games {
		t.followGame(g, known.Config.Game(g.ID), runs)
	}
}

func (t Toons) followGame(g *games.Game, entry config.Game, runs []companion.Run) {
	s := t.state
	var tab *tab
	var users []string
	s.locked(func() {
		tab = s.tab(g.ID)
		users = usersOf(s.accounts.Of(g.ID))
	})
	watch := &tab.liveWatch
	cards := t.poll(g, entry, watch, runs)
	var toons []companion.Toon
	for _, card := range cards {
		toons = append(toons, card.Toon)
	}
	rows, areCurrent := Feeds(t).currentEvents(g)
	events := alerts.Assess(rows, entry, g.Companion, toons)

	news := liveNews{wantsAlerts: alerts.AreWanted(entry, toons), marks: alerts.Marks(events)}
	if watch.album != nil {
		watch.album.Update(s.life, g.Companion, users, cards)
		news.lastToons = watch.album.LastToons()
		news.cards = t.describe(g, cards, watch.album, rows)
	}
	t.publish(tab, news)
	if areCurrent && !g.Hidden {
		Presence(t).notify(watch.teller.Notifications(events, entry, time.Now())...)
	}
}

// poll asks the ports that are due, if the player has turned the companion on, and returns what is known of them.
func (t Toons) poll(g *games.Game, entry config.Game, watch *liveWatch, runs []companion.Run) []companion.Card {
	s := t.state
	store := companion.Store{State: s.launcher.Home.State}
	if entry.Companion == config.Off && !watch.isErased {
		s.warnThat("Porthole could not delete the toons that it had saved.", store.ForgetGame(g.ID))
	}
	watch.isErased = entry.Companion == config.Off

	if g.Companion == nil || g.Hidden || entry.Companion != config.On {
		watch.album = nil
		watch.watcher.Pause()
		return nil
	}
	if watch.album == nil {
		watch.album = companion.NewAlbum(g.ID, store, func() []string {
			list, _ := s.launcher.Accounts.Load() // in a file that cannot be read nobody is remembered
			return usersOf(list.Of(g.ID))
		})
	}
	watch.watcher.Poll(s.life, g.Companion, runs)
	return watch.watcher.Cards()
}

func (t Toons) describe(g *games.Game, cards []companion.Card, album *companion.Album, invasions []live.Row) []ToonCard {
	var described []ToonCard
	for _, card := range cards {
		view := ToonCard{Card: card, Portrait: album.PortraitOf(card.Toon.Look)}
		if card.User != "" {
			t.state.locked(func() { view.Label = plain.Line(t.state.label(g.ID, card.User)) })
		}
		for _, task := range card.Toon.Tasks {
			view.Helping = append(view.Helping, g.PlacesThatHelp(task, invasions))
		}
		described = append(described, view)
	}
	return described
}

// publish announces a change only if there is one, so that an idle window costs nothing.
func (t Toons) publish(tab *tab, news liveNews) {
	var isNew bool
	t.state.locked(func() {
		isNew = !reflect.DeepEqual(news, tab.liveNews)
		tab.liveNews = news
	})
	if isNew {
		nudge(t.state.changes)
	}
}
