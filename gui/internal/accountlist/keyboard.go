package accountlist

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"porthole/gui/kit"
)

// A keyboard takes the keys for all of a list's rows, so that Tab passes eighty accounts in one step.
type keyboard struct {
	widget.BaseWidget

	list      *List
	isFocused bool
}

func newKeyboard(list *List) *keyboard {
	k := &keyboard{list: list}
	k.ExtendBaseWidget(k)
	return k
}

// CreateRenderer implements fyne.Widget. There is nothing to draw, since the cursor's row shows the focus.
func (*keyboard) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(kit.Stack()) }

// FocusGained implements fyne.Focusable.
func (k *keyboard) FocusGained() { k.setFocused(true) }

// FocusLost implements fyne.Focusable.
func (k *keyboard) FocusLost() { k.setFocused(false) }

func (k *keyboard) setFocused(isFocused bool) {
	k.isFocused = isFocused
	if r := k.list.rows[k.list.choice.cursor(k.list.game)]; r != nil {
		look := r.look
		look.hasCursor = isFocused
		r.show(look)
	}
}

// TypedKey implements fyne.Focusable.
func (k *keyboard) TypedKey(key *fyne.KeyEvent) {
	l := k.list
	all := len(l.rows)
	page := max(int(l.scroll.Size().Height/rowHeight)-1, 1)
	scrolls := l.column.MinSize().Height > l.scroll.Size().Height
	switch {
	case key.Name == fyne.KeyUp:
		k.step(-1)
	case key.Name == fyne.KeyDown:
		k.step(1)
	case key.Name == fyne.KeyHome:
		k.step(-all)
	case key.Name == fyne.KeyEnd:
		k.step(all)
	case key.Name == fyne.KeyPageUp && scrolls: // otherwise these two scroll the news
		k.step(-page)
	case key.Name == fyne.KeyPageDown && scrolls:
		k.step(page)
	case key.Name == fyne.KeyRight, key.Name == desktop.KeyMenu:
		l.openMenu(l.choice.cursor(l.game))
	default:
		l.tools.PassKey(key)
	}
}

func (k *keyboard) step(by int) {
	k.list.choice.step(k.list.game, by)
	k.list.announceChange()
}

// TypedRune implements fyne.Focusable. Space ticks. A letter begins the row's password if it asks for
// one, and only otherwise a search, which would show that password to the whole room.
func (k *keyboard) TypedRune(letter rune) {
	l := k.list
	if letter == ' ' {
		if len(l.game.Accounts) > 1 {
			l.toggle(l.choice.cursor(l.game))
		}
		return
	}
	if field := cmp.Or(l.fieldUnderCursor(), l.Search); field.Visible() {
		l.tools.Focus(field)
		field.TypedRune(letter)
	}
}

// TypedShortcut implements fyne.Shortcutable. Alt with Up or Down moves an account.
func (k *keyboard) TypedShortcut(shortcut fyne.Shortcut) {
	l := k.list
	steps := map[desktop.CustomShortcut]int{
		{KeyName: fyne.KeyUp, Modifier: fyne.KeyModifierAlt}:   -1,
		{KeyName: fyne.KeyDown, Modifier: fyne.KeyModifierAlt}: 1,
	}
	user := l.choice.cursor(l.game).User
	if custom, ok := shortcut.(*desktop.CustomShortcut); ok && steps[*custom] != 0 && user != "" {
		l.PinCursor()
		l.actions.Move(user, steps[*custom])
		return
	}
	l.tools.PassShortcut(shortcut)
}
