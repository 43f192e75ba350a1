package steam

import (
	"fmt"
	"os"
	"strings"

	"porthole/internal/desktop/shortcut"
)

// Library is the lists of all Steam users, as they were when they were read. The zero value is a computer without Steam.
type Library struct {
	isInstalled bool
	lists       []namedList
	// stamp differs after a change to any of the files.
	stamp string
}

type namedList struct {
	list  *list
	names givenNames
}

// Choices are what can be done about one shortcut.
type Choices struct {
	// CanAdd says that some Steam user lacks it. Failing that, CanUpdate says that Add would mend its name, program or group.
	CanAdd, CanUpdate bool
	// CanRemove says that some Steam user has it.
	CanRemove bool
}

// Reread returns the library as it is now, and whether that may differ from this one. It reads the lists only if they have changed.
func (l Library) Reread() (now Library, hasChanged bool) { return thisComputer().reread(l) }

func (c computer) reread(earlier Library) (now Library, hasChanged bool) {
	users := findUsers(c.roots)
	now = Library{isInstalled: len(c.roots) > 0, stamp: stampOf(users)}
	if now.isInstalled == earlier.isInstalled && now.stamp == earlier.stamp {
		return earlier, false
	}
	for _, u := range users {
		read, err := u.readList()
		if err != nil { // it counts as empty, so that Add is offered, and says what is wrong
			read = &list{}
		}
		now.lists = append(now.lists, namedList{list: read, names: u.readNames()})
	}
	return now, true
}

func stampOf(users []user) string {
	var stamp strings.Builder
	for _, u := range users {
		for _, path := range []string{u.listPath(), u.namesPath()} {
			stamp.WriteString(path)
			if info, err := os.Stat(path); err == nil {
				fmt.Fprint(&stamp, info.Size(), info.Mode(), info.ModTime())
			}
		}
	}
	return stamp.String()
}

// ChoicesFor returns what applies to a shortcut. Where nobody has signed in to Steam yet, that is Add, which says so.
func (l Library) ChoicesFor(s shortcut.Shortcut) Choices {
	choices := Choices{CanAdd: l.isInstalled && len(l.lists) == 0}
	isOutdated := false
	for _, named := range l.lists {
		places := named.list.find(s)
		choices.CanAdd = choices.CanAdd || len(places) == 0
		for _, place := range places {
			choices.CanRemove = true
			isOutdated = isOutdated || named.list.isOutdated(place, s, named.names)
		}
	}
	choices.CanUpdate = isOutdated && !choices.CanAdd
	return choices
}
