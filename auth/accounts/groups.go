package accounts

import (
	"slices"
	"strings"
)

// Group is accounts of one game that are played together.
type Group struct {
	Game  string   `json:"game"`
	Name  string   `json:"name"`
	Users []string `json:"users"`
}

func (g Group) is(game, name string) bool {
	return g.Game == game && strings.EqualFold(g.Name, strings.TrimSpace(name))
}

// GroupsOf returns one game's groups.
func (l List) GroupsOf(game string) []Group {
	return slices.DeleteFunc(slices.Clone(l.Groups), func(g Group) bool { return g.Game != game })
}

// Group returns the users of a group, named in any letter case, or nil.
func (l List) Group(game, name string) []string {
	if i := slices.IndexFunc(l.Groups, func(g Group) bool { return g.is(game, name) }); i >= 0 {
		return l.Groups[i].Users
	}
	return nil
}

// SetGroup makes remembered accounts a group, in that order. With none, it removes the group.
func (s *Store) SetGroup(game, name string, users []string) error {
	return s.file.Update(func(l *List) error {
		group := Group{Game: game, Name: strings.TrimSpace(name)}
		for _, user := range users {
			if l.index(game, user) < 0 {
				return l.unknownError(game, user)
			}
			if !slices.Contains(group.Users, user) {
				group.Users = append(group.Users, user)
			}
		}
		if i := slices.IndexFunc(l.Groups, func(g Group) bool { return g.is(game, name) }); i >= 0 {
			l.Groups[i] = group
		} else {
			l.Groups = append(l.Groups, group)
		}
		l.pruneGroups()
		return nil
	})
}

// pruneGroups takes forgotten accounts out of their groups, and drops the groups that are left empty.
func (l *List) pruneGroups() {
	for i, g := range l.Groups {
		l.Groups[i].Users = slices.DeleteFunc(g.Users, func(user string) bool { return l.index(g.Game, user) < 0 })
	}
	l.Groups = slices.DeleteFunc(l.Groups, func(g Group) bool { return len(g.Users) == 0 })
}
