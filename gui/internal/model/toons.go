package model

import (
	"image"
	"maps"
	"reflect"
	"time"

	"porthole/games"
	"porthole/games/live"
	"porthole/gui/internal/model/alerts"
	"porthole/internal/companion"
	"porthole/internal/config"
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

// Toons follows the toons of one game's running copies, and the events that matter to the player.
type Toons struct {
	loop     *loop
	launcher *games.Launcher
	banner   *Banner
	desktop  *Desktop
	entry    *Entry
	accounts *GameAccounts
	feeds    *Feeds

	news toonNews
	// watcher has a lock of its own. Only the clock's goroutine uses the members below it.
	watcher *companion.Watcher
	// album is nil while the companion is off, and isErased says that its toons have been deleted since.
	album    *companion.Album
	isErased bool
	teller   alerts.Teller
}

// toonNews is what the clock has last found out. It is worked out there, and not for each snapshot.
type toonNews struct {
	cards []ToonCard
	// lastToons is by user, and marks by a row's Event.
	lastToons   map[string]companion.Likeness
	marks       map[string]string
	wantsAlerts bool
}

// AskAgain asks a game that has said No, or has not answered.
func (t *Toons) AskAgain(port int) {
	t.watcher.AskAgain(port)
	t.loop.tickEarly()
}

// view needs the lock held.
func (t *Toons) view() Companion {
	if t.entry.game.Companion == nil {
		return Companion{}
	}
	return Companion{Switch: t.entry.game.Companion.Switch(), Cards: t.news.cards}
}

// follow polls the running games, matches their toons with the invasions, and sends the alerts that are due.
func (t *Toons) follow(runs []companion.Run) {
	var g *games.Game
	var entry config.Game
	var users []string
	t.loop.locked(func() {
		g = t.entry.game
		entry = t.entry.keys
		users = t.accounts.users()
	})
	if g == nil {
		return
	}
	cards := t.poll(g, entry, runs)
	var toons []companion.Toon
	for _, card := range cards {
		toons = append(toons, card.Toon)
	}
	rows, areCurrent := t.feeds.currentEvents(g)
	events := alerts.Assess(rows, entry, g.Companion, toons)

	news := toonNews{wantsAlerts: alerts.AreWanted(entry, toons), marks: alerts.Marks(events)}
	if t.album != nil {
		t.album.Update(t.loop.life, g.Companion, users, cards)
		news.lastToons = t.album.LastToons()
		t.followToonNames(news.lastToons)
		news.cards = t.describe(g, cards, rows)
	}
	var notifications []string
	if areCurrent && !g.Hidden {
		notifications = t.teller.Notifications(events, entry, time.Now())
	}
	t.publish(news, notifications)
}

// poll asks the ports that are due, if the player has turned the companion on, and returns what is known of them.
func (t *Toons) poll(g *games.Game, entry config.Game, runs []companion.Run) []companion.Card {
	store := companion.Store{State: t.launcher.Home.State}
	if entry.Companion == config.Off && !t.isErased {
		t.banner.warnThat("Porthole could not delete the toons that it had saved.", store.ForgetGame(g.ID))
		t.accounts.all.rereadToons()
	}
	t.isErased = entry.Companion == config.Off

	if g.Companion == nil || g.Hidden || entry.Companion != config.On {
		t.album = nil
		t.watcher.Pause()
		return nil
	}
	if t.album == nil {
		t.album = companion.NewAlbum(g.ID, store, func() []string {
			list, _ := t.launcher.Accounts.Load() // in a file that cannot be read nobody is remembered
			return usersOf(list.Of(g.ID))
		})
	}
	t.watcher.Poll(t.loop.life, g.Companion, runs)
	return t.watcher.Cards()
}

// followToonNames has the accounts' names read again if one has a new last toon.
func (t *Toons) followToonNames(lastToons map[string]companion.Likeness) {
	hasSameName := func(one, other companion.Likeness) bool { return one.Name == other.Name }
	if !maps.EqualFunc(lastToons, t.news.lastToons, hasSameName) { // only this goroutine changes the news
		t.accounts.all.rereadToons()
	}
}

func (t *Toons) describe(g *games.Game, cards []companion.Card, invasions []live.Row) []ToonCard {
	var described []ToonCard
	for _, card := range cards {
		view := ToonCard{Card: card, Portrait: t.album.PortraitOf(card.Toon.Look)}
		if card.User != "" {
			t.loop.locked(func() { view.Label = t.accounts.book().Beside(card.Toon.Name, card.User) })
		}
		for _, task := range card.Toon.Tasks {
			view.Helping = append(view.Helping, g.PlacesThatHelp(task, invasions))
		}
		described = append(described, view)
	}
	return described
}

// publish announces a change only if there is one, so that an idle window costs nothing.
func (t *Toons) publish(news toonNews, notifications []string) {
	t.loop.locked(func() {
		if !reflect.DeepEqual(news, t.news) {
			t.loop.announce()
		}
		t.news = news
		for _, words := range notifications {
			t.desktop.notify(words)
		}
	})
}
