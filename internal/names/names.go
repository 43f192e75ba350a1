// Package names says what an account is called, and which account a name means, for the window and the terminal alike.
//
// An account is called by its nickname, or else by the toon that it played last, or else by its user name.
// Only the user name is ever sent to a server, put in a shortcut's arguments, or printed as JSON.
package names

import (
	"cmp"
	"slices"
	"strings"

	"porthole/internal/fault"
	"porthole/internal/text/plain"
)

// Account is the names of one account.
type Account struct {
	// User is the name that logs in, exactly as the server gets it.
	User string
	// Name is what the account is called, and Toon is its last toon's name or "". Both are fit to show on one line.
	Name, Toon string
}

// Of returns the names of an account. The nickname and the toon may be empty.
func Of(user, nickname, toon string) Account {
	toon = plain.Line(toon)
	return Account{User: user, Name: cmp.Or(plain.Line(nickname), toon, plain.Line(user)), Toon: toon}
}

// Full returns the name with the user name, as in "Dizzy (alice)", or the one name if they are the same.
// It is for a question about a secret, and for what cannot be undone.
func (a Account) Full() string {
	user := plain.Line(a.User)
	if a.Name == user {
		return user
	}
	return a.Name + " (" + user + ")"
}

// Book is the remembered accounts of one game.
type Book []Account

// Account returns a user's names. One who is not remembered has only the user name.
func (b Book) Account(user string) Account {
	if i := slices.IndexFunc(b, func(a Account) bool { return a.User == user }); i >= 0 {
		return b[i]
	}
	return Of(user, "", "")
}

// Shown returns what to call a user wherever a player reads a name. That is the Full name if another account could be meant.
func (b Book) Shown(user string) string {
	account := b.Account(user)
	couldBeMeant := func(other Account) bool {
		return other.User != user && (strings.EqualFold(other.Name, account.Name) || strings.EqualFold(other.User, account.Name))
	}
	if slices.ContainsFunc(b, couldBeMeant) {
		return account.Full()
	}
	return account.Name
}

// Beside is Shown for a place next to a toon's name, where the same name again would say nothing.
func (b Book) Beside(toon, user string) string {
	if b.Account(user).Name == toon {
		return plain.Line(user)
	}
	return b.Shown(user)
}

// Find returns the user that a name from a command line means. A user name comes first, then what an account is called,
// and last the toon of one that has a nickname. A name that no account has is returned as it is, since it may be the user
// name of a new one. A name that could be several accounts' is an error.
//
// A user name keeps its capitals, since a server may have both alice and Alice. The other names may be typed in any.
func (b Book) Find(typed string) (user string, err error) {
	line := plain.Line(typed)
	if line == "" || slices.ContainsFunc(b, func(a Account) bool { return a.User == typed }) {
		return typed, nil
	}
	is := func(name string) bool { return strings.EqualFold(name, line) }
	found := b.where(func(a Account) bool { return is(a.User) })
	if len(found) > 0 {
		// These very capitals can still be those of the account's own nickname.
		found = found.where(func(a Account) bool { return a.Name == line })
		if len(found) == 0 {
			return typed, nil
		}
	}
	if len(found) == 0 {
		found = b.where(func(a Account) bool { return is(a.Name) || is(a.Full()) })
	}
	if len(found) == 0 {
		found = b.where(func(a Account) bool { return is(a.Toon) })
	}
	switch len(found) {
	case 0:
		return typed, nil
	case 1:
		return found[0].User, nil
	}
	return "", found.ambiguityError(line)
}

func (b Book) where(matches func(Account) bool) Book {
	return slices.DeleteFunc(slices.Clone(b), func(a Account) bool { return !matches(a) })
}

func (b Book) ambiguityError(typed string) error {
	var candidates []string
	for _, account := range b {
		candidates = append(candidates, account.Full())
	}
	const format = "the name %q could be %s. Give the user name of the one you mean"
	return fault.WrongInput.Errorf(format, typed, strings.Join(candidates, " or "))
}
