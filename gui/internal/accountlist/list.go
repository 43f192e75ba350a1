// Package accountlist is "Who's playing?": a row for each of a game's groups and remembered
// accounts, among which the player chooses with the mouse or the keyboard.
package accountlist

import (
	"maps"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

const (
	// mostWithoutSearch is how many rows a list can have before it gets a search field.
	mostWithoutSearch = 8
	doubleClickTime   = 500 * time.Millisecond
)

// Actions are what the list asks of the panel around it.
type Actions struct {
	// Changed is called when the player has changed who will play. It must draw the list again.
	Changed func()
	Play    func()
	Move    func(user string, step int)
	Menu    func(Key) []*fyne.MenuItem
}

// List is the rows, and the search field that a long list has.
type List struct {
	// Search goes above Root.
	Search *kit.Field
	// Root scrolls when it has less room than Height.
	Root kit.Object

	tools   parts.Tools
	actions Actions
	// game is as it was last drawn.
	game   model.Game
	choice choice

	keyboard *keyboard
	scroll   *container.Scroll
	column   *fyne.Container
	rows     map[Key]*row
	below    map[string]kit.Object
	// lastClick is where and when a row was last clicked, for telling a double click.
	lastClick     fyne.Position
	lastClickTime time.Time
}

// New returns a list whose cursor is on the account that played last.
func New(tools parts.Tools, actions Actions, game model.Game) *List {
	l := &List{
		Search:  kit.NewField("Find an account", ""),
		tools:   tools,
		actions: actions,
		game:    game,
		column:  kit.Column(rowGap),
		rows:    map[Key]*row{},
	}
	l.keyboard = newKeyboard(l)
	l.Search.OnDown = l.Focus
	l.Search.OnChanged = func(string) {
		l.choice.search = parts.Typed(l.Search)
		l.announceChange()
	}
	scrolling := kit.Scroll(l.column)
	l.scroll = scrolling.Objects[0].(*container.Scroll)
	l.Root = kit.Stack(l.keyboard, scrolling)
	return l
}

// Chosen returns who will play, and the name of the group that they make up, if they do.
func (l *List) Chosen(game model.Game) (users []string, group string) { return l.choice.chosen(game) }

// Choose makes one row the only one that will play.
func (l *List) Choose(key Key) {
	l.choice = choice{pointedAt: key}
	l.Search.SetText("")
	l.announceChange()
}

// ChooseSeveral ticks these users and no others. One alone needs no tick.
func (l *List) ChooseSeveral(users []string) {
	l.Choose(Key{User: users[0]})
	if len(users) > 1 {
		l.choice.ticked = slices.Clone(users)
		l.announceChange()
	}
}

// PinCursor keeps the cursor where it is. Until then it follows whoever has played last.
func (l *List) PinCursor() { l.choice.pointedAt = l.choice.cursor(l.game) }

// StepBack clears the search if there is one, and otherwise the ticks.
func (l *List) StepBack() {
	l.PinCursor()
	if l.Search.Text == "" {
		l.choice.ticked = nil
	}
	l.Search.SetText("")
	l.announceChange()
}

// ClearSearchIfItHides makes sure that a user has a row.
func (l *List) ClearSearchIfItHides(user string) {
	if l.rows[Key{User: user}] == nil {
		l.Search.SetText("")
	}
}

// Focus gives the rows the keyboard.
func (l *List) Focus() { l.tools.Focus(l.keyboard) }

// Height returns how tall the rows are at a width.
func (l *List) Height(width float32) float32 { return kit.HeightAt(l.column, width) }

// LeastHeight has room for the cursor's row and what is under it, or else for a row and a half, which shows that there are more.
func (l *List) LeastHeight() float32 {
	if under := l.below[l.choice.cursor(l.game).User]; under != nil {
		return rowHeight + under.MinSize().Height
	}
	return rowHeight * 1.5
}

// GoodHeight has room for three rows, and what is under the cursor's.
func (l *List) GoodHeight() float32 {
	height := float32(3*rowHeight + 2*rowGap)
	if under := l.below[l.choice.cursor(l.game).User]; under != nil {
		height += rowGap + under.MinSize().Height
	}
	return height
}

// Draw shows a game's rows. below has what goes under some of them, by user.
func (l *List) Draw(game model.Game, below map[string]kit.Object) {
	l.game = game
	l.below = below
	count := len(game.Groups) + len(game.Accounts)
	kit.ShowIf(count > mostWithoutSearch || l.Search.Text != "", l.Search)

	keys := l.choice.rows(game)
	maps.DeleteFunc(l.rows, func(key Key, _ *row) bool { return !slices.Contains(keys, key) })
	users, group := l.choice.chosen(game)
	cursor := l.choice.cursor(game)
	now := time.Now()
	colours := coloursOf(game.Accounts)
	l.column.Objects = nil
	for _, key := range keys {
		if l.rows[key] == nil {
			l.rows[key] = newRow(l, key)
		}
		look := describe(game, key, colours[key.User], now)
		look.hasTickBox = count > 1
		look.isTicked = l.choice.areTicked(usersOf(game, key))
		look.isChosen = slices.Contains(users, key.User) || key.Group != "" && key.Group == group
		look.hasCursor = key == cursor && l.keyboard.isFocused
		l.rows[key].show(look)
		l.column.Objects = append(l.column.Objects, l.rows[key])
		if object := below[key.User]; object != nil {
			l.column.Objects = append(l.column.Objects, object)
		}
	}
	if len(keys) == 0 {
		l.column.Objects = []kit.Object{kit.Pad(14, 0, kit.Body.In(kit.Muted).Wrap("No account has that name.").Centred())}
	}
}

// fieldUnderCursor returns the password field of the cursor's row, or nil if it has none.
func (l *List) fieldUnderCursor() *kit.Field {
	if under := l.below[l.choice.cursor(l.game).User]; under != nil {
		return kit.FirstField(under)
	}
	return nil
}

func (l *List) announceChange() {
	l.actions.Changed()
	l.RevealCursor()
}

// RevealCursor scrolls just far enough to show the cursor's row, and as much as fits of what is under it.
func (l *List) RevealCursor() {
	cursor := l.choice.cursor(l.game)
	r := l.rows[cursor]
	if r == nil {
		return
	}
	top, bottom := r.Position().Y, r.Position().Y+rowHeight
	if under := l.below[cursor.User]; under != nil {
		bottom = under.Position().Y + under.Size().Height
	}
	offset := min(max(l.scroll.Offset.Y, bottom-l.scroll.Size().Height), top)
	l.scroll.ScrollToOffset(fyne.NewPos(0, offset))
}

// click chooses a row, and plays at the second click of a double click. Fyne's own double tap would hold back every single one.
func (l *List) click(key Key, at fyne.Position) {
	const slack = 5
	moved := at.Subtract(l.lastClick)
	isSecond := time.Since(l.lastClickTime) < doubleClickTime && max(moved.X, -moved.X, moved.Y, -moved.Y) <= slack
	l.Focus()
	if isSecond { // the first has chosen a row, which may have moved from under the pointer since
		l.lastClickTime = time.Time{}
		l.actions.Play()
		return
	}
	l.choice.pointedAt = key
	l.choice.ticked = nil
	l.announceChange()
	if field := l.fieldUnderCursor(); field != nil {
		l.tools.Focus(field)
	}
	l.lastClick = at
	l.lastClickTime = time.Now()
}

func (l *List) toggle(key Key) {
	l.choice.toggle(l.game, key)
	l.announceChange()
}

func (l *List) openMenu(key Key) {
	if r := l.rows[key]; r != nil {
		l.choice.pointedAt = key
		l.announceChange()
		kit.DropDown(r, l.actions.Menu(key))
	}
}
