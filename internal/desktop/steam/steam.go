// Package steam puts Porthole's shortcuts in the library of every Steam user on this computer, and takes them out again.
//
// It changes nothing while Steam runs, because Steam would undo the change. The file for each system, such as
// system_linux.go, says where Steam's folders are and how a running Steam is recognised.
//
// An entry is Porthole's if its program is named porthole, or has the name of the window's program now. It is the entry for a
// shortcut if its options also give the same game, account or group, and home. A group may go by one of its former names.
// Adding it again updates its name, program, group and covers, and keeps its id and whatever the player has changed in Steam:
// name, options, folder, icon, collections and pictures.
//
// The list is replaced whole, by a rename. If it is a link, the file that it leads to is replaced.
package steam

import (
	"errors"
	"image/color"
	"strings"
	"sync"

	"porthole/assets"
	"porthole/internal/desktop/shortcut"
	"porthole/internal/desktop/steam/cover"
	"porthole/internal/fault"
	"porthole/internal/home"
	"porthole/internal/text/plain"
)

// Entry is a shortcut, and what its covers show.
type Entry struct {
	Shortcut shortcut.Shortcut
	// Title is the game's name. Subtitle is the account's or the group's, or "" for the game itself.
	Title, Subtitle string
	// Art is an SVG from assets.Art.
	Art    []byte
	Accent color.NRGBA
}

// EntryFor returns the entry that plays a game, an account or a group. art names one of package assets' pictures.
// Its error is that of shortcut.ForPlaying, with which the entry can still be looked for.
func EntryFor(h home.Home, plays shortcut.Plays, art string, accent color.NRGBA) (Entry, error) {
	made, err := shortcut.ForPlaying(h, plays)
	return Entry{Shortcut: made, Title: plays.GameName, Subtitle: plays.Who(), Art: assets.Art(art), Accent: accent}, err
}

// Outcome is what became of one Steam user's list.
type Outcome int

// The outcomes. Unchanged is an entry that was there already for Add, and one that was not there for Remove.
const (
	Unchanged Outcome = iota
	Added
	Updated
	Removed
	Failed
)

// UserResult is what happened for one Steam user.
type UserResult struct {
	// ID is the number that names the user's folder, and List is the path of the user's shortcuts.vdf.
	ID, List string
	Outcome  Outcome
	// Err is why the Outcome is Failed.
	Err error
	// Warning is something for the player to know about an entry that did not fail, such as a cover that could not be saved.
	Warning error
}

// Result is what happened for each Steam user. It is filled in even when an error comes with it.
type Result struct {
	Users []UserResult
}

// Count returns for how many Steam users the outcome was this one.
func (r Result) Count(outcome Outcome) int {
	count := 0
	for _, u := range r.Users {
		if u.Outcome == outcome {
			count++
		}
	}
	return count
}

// failure returns the users' errors as one. It also says if others went well, since the window may show only these words.
func (r Result) failure() error {
	var failures []error
	for _, u := range r.Users {
		if u.Err != nil {
			failures = append(failures, u.Err)
		}
	}
	err := errors.Join(failures...)
	if others := len(r.Users) - len(failures); err != nil && others > 0 {
		return errors.Join(err, fault.Advice.Errorf("It worked for %s.", plain.Count(others, "other Steam user")))
	}
	return err
}

// Add puts an entry and its covers in every Steam user's library, and writes the shortcut's icon.
// An entry that is there already is brought up to date, and keeps what the player has changed in Steam.
func Add(entry Entry) (Result, error) { return thisComputer().add(entry) }

// Remove takes a shortcut and Porthole's covers for it out of every Steam user's library.
// It is no error if the shortcut, or Steam itself, is not there.
func Remove(s shortcut.Shortcut) (Result, error) { return thisComputer().remove(s) }

// Has reports whether any Steam user's library has a shortcut. It reads the disk.
func Has(s shortcut.Shortcut) bool { return thisComputer().has(s) }

// computer is where Steam is and whether it runs. Tests make their own, so that they never reach the real Steam.
type computer struct {
	roots          []string
	isSteamRunning func() bool
	drawCovers     func(cover.Design) (map[cover.Shape][]byte, error)
}

func thisComputer() computer {
	return computer{roots: Roots(), isSteamRunning: isSteamRunning, drawCovers: cover.Design.Draw}
}

func (c computer) add(entry Entry) (Result, error) {
	users := findUsers(c.roots)
	if err := c.checkBeforeAdd(entry.Shortcut, users); err != nil {
		return Result{}, err
	}
	design := cover.Design{Title: entry.Title, Subtitle: entry.Subtitle, Art: entry.Art, Accent: entry.Accent}
	covers := sync.OnceValues(func() (map[cover.Shape][]byte, error) { return c.drawCovers(design) })
	var result Result
	for _, u := range users {
		// Drawing the first user's covers takes long enough for the player to have opened Steam.
		if c.isSteamRunning() {
			result.Users = append(result.Users, u.failed(runningError()))
			continue
		}
		result.Users = append(result.Users, u.add(entry.Shortcut, covers))
	}
	if result.Count(Failed) < len(users) {
		_ = entry.Shortcut.WriteIcon() // the entry works without its icon
	}
	return result, result.failure()
}

func (c computer) checkBeforeAdd(s shortcut.Shortcut, users []user) error {
	switch {
	case s.Program == "" || targetOf(s.Args).game == "":
		return errors.New("a shortcut for Steam needs a program and a game")
	case strings.ContainsRune(s.Program+s.Icon+strings.Join(s.Args, ""), 0):
		return errors.New("a shortcut for Steam cannot hold a NUL character")
	case len(c.roots) == 0:
		return fault.Advice.New("Steam was not found on this computer. Install Steam, sign in to it once, and try again.")
	case len(users) == 0:
		return fault.Advice.New("Nobody has signed in to Steam on this computer yet. Sign in to Steam, exit it, and try again.")
	case c.isSteamRunning():
		return runningError()
	}
	return s.CheckProgram()
}

func (c computer) remove(s shortcut.Shortcut) (Result, error) {
	if c.isSteamRunning() && c.has(s) {
		return Result{}, runningError()
	}
	var result Result
	for _, u := range findUsers(c.roots) {
		result.Users = append(result.Users, u.remove(s))
	}
	return result, result.failure()
}

func (c computer) has(s shortcut.Shortcut) bool {
	library, _ := c.reread(Library{})
	return library.ChoicesFor(s).CanRemove
}

func runningError() error {
	advice := "Choose Exit or Quit in Steam's own menu, and try again."
	if isGameMode() {
		advice = "Switch to Desktop Mode, choose Exit in Steam's own menu, and try again there."
	}
	return fault.Advice.New("Steam is open, and would undo a change to its library. " + advice)
}
