package accountlist

import (
	"slices"
	"strings"

	"porthole/gui/internal/model"
)

// Key names a row: a User's, or else a Group's.
type Key struct {
	User, Group string
}

// A choice is what the player has done to the list. Who will play follows from it and the accounts:
// those that are ticked, or with none ticked, the row under the cursor.
type choice struct {
	// pointedAt is the row that was last clicked or moved to. It may since have gone.
	pointedAt Key
	ticked    []string
	search    string
}

// rows returns the rows that the search leaves, the groups first.
func (c choice) rows(game model.Game) []Key {
	matches := func(text string) bool { return strings.Contains(strings.ToLower(text), strings.ToLower(c.search)) }
	var keys []Key
	for _, group := range game.Groups {
		if matches(group.Name) {
			keys = append(keys, Key{Group: group.Name})
		}
	}
	for _, account := range game.Accounts {
		if matches(account.Label) || matches(account.User) || matches(account.Toon.Name) {
			keys = append(keys, Key{User: account.User})
		}
	}
	return keys
}

// cursor returns the row that the keyboard is on: the one pointed at, or else the last to have played, or else the first.
func (c choice) cursor(game model.Game) Key {
	rows := c.rows(game)
	pointedAt := c.pointedAt
	if group, isKnown := game.FindGroup(pointedAt.Group); isKnown { // it may have been renamed
		pointedAt.Group = group.Name
	}
	for _, key := range []Key{pointedAt, {User: game.LastUsed()}} {
		if slices.Contains(rows, key) {
			return key
		}
	}
	if len(rows) == 0 {
		return Key{}
	}
	return rows[0]
}

// chosen returns who will play, in the order of their logins, and the name of the group that they make up, if they do.
func (c choice) chosen(game model.Game) (users []string, group string) {
	users = c.tickedUsers(game)
	if len(users) == 0 {
		cursor := c.cursor(game)
		return usersOf(game, cursor), cursor.Group
	}
	for _, candidate := range game.Groups {
		if len(users) > 1 && len(candidate.Users) == len(users) && c.areTicked(candidate.Users) {
			return candidate.Users, candidate.Name
		}
	}
	return users, ""
}

// tickedUsers leaves out any that have been forgotten since.
func (c choice) tickedUsers(game model.Game) []string {
	var users []string
	for _, account := range game.Accounts {
		if slices.Contains(c.ticked, account.User) {
			users = append(users, account.User)
		}
	}
	return users
}

func (c choice) areTicked(users []string) bool {
	return !slices.ContainsFunc(users, func(user string) bool { return !slices.Contains(c.ticked, user) })
}

// toggle ticks a row's users, or unticks them if they all are ticked.
func (c *choice) toggle(game model.Game, key Key) {
	users := usersOf(game, key)
	wereTicked := c.areTicked(users)
	c.pointedAt = key
	c.ticked = slices.DeleteFunc(c.ticked, func(user string) bool { return slices.Contains(users, user) })
	if !wereTicked {
		c.ticked = append(c.ticked, users...)
	}
}

// step moves the cursor by a number of rows, as far as the list goes.
func (c *choice) step(game model.Game, by int) {
	if rows := c.rows(game); len(rows) > 0 {
		next := slices.Index(rows, c.cursor(game)) + by
		c.pointedAt = rows[min(max(next, 0), len(rows)-1)]
	}
}

func usersOf(game model.Game, key Key) []string {
	if key.User != "" {
		return []string{key.User}
	}
	return game.Group(key.Group)
}
