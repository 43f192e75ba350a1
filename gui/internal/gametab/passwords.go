package gametab

import (
	"maps"
	"slices"

	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

// passwordBoxes are the password fields that go under the rows of the list, by user.
type passwordBoxes map[string]*passwordBox

type passwordBox struct {
	// isOpen shows it whatever the account's state: the player has asked for it, or has typed in it.
	isOpen bool

	root     kit.Object
	field    *kit.Field
	hint     *kit.Text
	remember *kit.Button
}

func (b passwordBoxes) of(user string) *passwordBox {
	if b[user] == nil {
		box := &passwordBox{
			field:    kit.NewPassword(""),
			hint:     kit.Small.Wrap(""),
			remember: kit.NewCheck("Remember this password", true, nil),
		}
		box.root = kit.Inset(4, 2, 6, kit.Column(4, box.field, box.hint, box.remember))
		b[user] = box
	}
	return b[user]
}

// shows reports whether a chosen account has its field under it.
func (b passwordBoxes) shows(game model.Game, user string) bool {
	account, _ := game.Account(user)
	_, isActive := game.Active(user)
	isOpen := b[user] != nil && b[user].isOpen
	return isOpen || !isActive && (!account.IsSaved || account.WasRefused)
}

// typedFor returns what is in a chosen account's field, if that shows.
func (b passwordBoxes) typedFor(game model.Game, user string) string {
	if !b.shows(game, user) {
		return ""
	}
	return b.of(user).field.Text
}

// close takes a user's field away, with what was typed in it.
func (b passwordBoxes) close(user string) { delete(b, user) }

// closeAllBut keeps the fields of these users only, so that a password is not left behind a row that nobody is looking at.
func (b passwordBoxes) closeAllBut(users []string) {
	maps.DeleteFunc(b, func(user string, _ *passwordBox) bool { return !slices.Contains(users, user) })
}

// draw returns the fields that show, for the list to put under their rows.
func (b passwordBoxes) draw(game model.Game, chosen []string) map[string]kit.Object {
	shown := map[string]kit.Object{}
	for _, user := range chosen {
		if b.shows(game, user) {
			account, _ := game.Account(user)
			b.of(user).draw(account)
			shown[user] = b.of(user).root
		}
	}
	return shown
}

func (b *passwordBox) draw(account model.Account) {
	kit.ShowIf(!account.IsSaved, b.remember)
	switch {
	case !account.IsSaved:
		parts.SetPlaceholder(b.field, "Password")
		b.hint.Set("")
	case account.WasRefused:
		parts.SetPlaceholder(b.field, "Password")
		b.hint.Set("Leave it empty to try the saved one again.")
	default:
		parts.SetPlaceholder(b.field, "New password")
		b.hint.Set("Press Play. It is saved once the game accepts it.")
	}
}
