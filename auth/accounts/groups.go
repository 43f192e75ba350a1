package accounts

import (
	"fmt"
	"slices"
	"strings"

	"porthole/auth"
)

// Group is accounts of one game that are played together.
type Group struct {
	Game  string   `json:"game"`
	Name  string   `json:"name"`
	Users []string `json:"users"`
	// FormerNames are those that it has been renamed from, which its shortcuts may still have. No other group has had one of them since.
	FormerNames []string `json:"former_names,omitempty"`
}

func (g Group) is(game, name string) bool {
	return g.Game == game && strings.EqualFold(g.Name, strings.TrimSpace(name))
}

func (g Group) wasCalled(game, name string) bool {
	return g.Game == game && slices.ContainsFunc(g.FormerNames, sameNameAs(name))
}

func sameNameAs(name string) func(string) bool {
	return func(other string) bool { return strings.EqualFold(other, strings.TrimSpace(name)) }
}

// GroupsOf returns one game's groups.
func (l List) GroupsOf(game string) []Group {
	return slices.DeleteFunc(slices.Clone(l.Groups), func(g Group) bool { return g.Game != game })
}

// Group returns the users of a group, named in any letter case, or nil.
func (l List) Group(game, name string) []string {
	if i := l.groupIndex(game, name); i >= 0 {
		return l.Groups[i].Users
	}
	return nil
}

// FindGroup returns the group that has a name in any letter case, or else the one that was renamed from it, and whether there is either.
func (l List) FindGroup(game, name string) (Group, bool) {
	i := l.groupIndex(game, name)
	if i < 0 {
		i = slices.IndexFunc(l.Groups, func(g Group) bool { return g.wasCalled(game, name) })
	}
	if i < 0 {
		return Group{}, false
	}
	return l.Groups[i], true
}

func (l List) groupIndex(game, name string) int {
	return slices.IndexFunc(l.Groups, func(g Group) bool { return g.is(game, name) })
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
		if i := l.groupIndex(game, name); i >= 0 {
			group.FormerNames = l.Groups[i].FormerNames
			l.Groups[i] = group
		} else if len(group.Users) > 0 {
			l.dropFormerName(game, name)
			l.Groups = append(l.Groups, group)
		}
		l.pruneGroups()
		return nil
	})
}

// RenameGroup gives a group a name that no other has. FindGroup still finds it by the old one, until another group gets that.
func (s *Store) RenameGroup(game, name, newName string) error {
	newName = strings.TrimSpace(newName)
	return s.file.Update(func(l *List) error {
		i, holder := l.groupIndex(game, name), l.groupIndex(game, newName)
		switch {
		case i < 0:
			return auth.Invalid(fmt.Sprintf("there is no group named %q", name))
		case newName == "":
			return auth.Invalid("a group needs a name")
		case holder >= 0 && holder != i:
			return auth.Invalid(fmt.Sprintf("there is a group named %q already", l.Groups[holder].Name))
		}
		l.Groups[i].FormerNames = append(l.Groups[i].FormerNames, l.Groups[i].Name)
		l.Groups[i].Name = newName
		l.dropFormerName(game, newName)
		return nil
	})
}

// dropFormerName is for a name that is being given to a group. Its shortcuts belong to that
// group from now on, and must not go back to an earlier one when that group is removed.
func (l *List) dropFormerName(game, name string) {
	for i, g := range l.Groups {
		if g.Game == game {
			l.Groups[i].FormerNames = slices.DeleteFunc(g.FormerNames, sameNameAs(name))
		}
	}
}

// pruneGroups takes forgotten accounts out of their groups, and drops the groups that are left empty.
func (l *List) pruneGroups() {
	for i, g := range l.Groups {
		l.Groups[i].Users = slices.DeleteFunc(g.Users, func(user string) bool { return l.index(g.Game, user) < 0 })
	}
	l.Groups = slices.DeleteFunc(l.Groups, func(g Group) bool { return len(g.Users) == 0 })
}
