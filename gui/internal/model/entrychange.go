package model

import (
	"reflect"
	"slices"

	"porthole/games"
	"porthole/internal/config"
)

// An entryChange is what a new reading of config.toml has changed for one game.
type entryChange struct {
	// install is its folder, its build or where its files come from.
	install bool
	// connection is its server, or the way there.
	connection bool
	// playing is anything at all that bears on a press of Play.
	playing bool
}

// An entryState is an Entry at one reading of config.toml.
type entryState struct {
	keys  config.Game
	proxy string
	// game is nil while the catalog has none of this id. It is replaced, and never changed.
	game *games.Game
}

func changeBetween(before, after entryState) entryChange {
	if !before.isUsable() || !after.isUsable() {
		differs := before.isUsable() || after.isUsable() || before.proxy != after.proxy || !reflect.DeepEqual(before.keys, after.keys)
		return entryChange{install: differs, connection: differs, playing: differs}
	}
	hasNewAddresses := !slices.Equal(before.addresses(), after.addresses())
	hasNewRoute := before.proxy != after.proxy || before.keys.CAFile != after.keys.CAFile
	return entryChange{
		install:    hasNewAddresses || !isSameInstall(before.game, after.game),
		connection: hasNewAddresses || hasNewRoute || before.keys.Hidden != after.keys.Hidden,
		playing:    hasNewRoute || !reflect.DeepEqual(forPlaying(before.keys), forPlaying(after.keys)),
	}
}

func (s entryState) isUsable() bool { return s.game != nil && s.game.Problem == nil }

// addresses includes the protocol, and the origin that a built-in game has while its entry names none.
func (s entryState) addresses() []string {
	return []string{s.game.Kind.Protocol, s.game.Origin, s.keys.APIURL, s.keys.CDNURL, s.keys.DownloadURL}
}

func isSameInstall(one, other *games.Game) bool {
	isSameBuild := one.Platform == other.Platform && slices.Equal(one.Executables, other.Executables)
	return one.Dir == other.Dir && isSameBuild && hasFilesToFind(one) == hasFilesToFind(other)
}

// forPlaying leaves out the keys that change only what the tab shows, or does in the background.
// A new key counts until it is named here.
func forPlaying(keys config.Game) config.Game {
	keys.Name = ""
	keys.Note = ""
	keys.Hidden = false
	keys.PortraitURL = ""
	keys.Alerts = false
	keys.Watch = nil
	keys.TaskAlerts = config.Unset
	keys.AutoUpdate = config.Unset
	keys.Companion = config.Unset
	keys.SmallCards = false
	keys.CompanionPort = 0
	return keys
}
