package gui

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2/theme"

	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// The banner shows warnings that belong to no tab, one at a time.
type banner struct {
	w       *window
	root    kit.Object
	text    *kit.Text
	button  *kit.Button
	waiting []warning
	// seen are the standing problems that have been told, which every reread would tell again.
	seen map[string]bool
}

type warning struct {
	text string
	// offer labels a button that does action. Both may be missing.
	offer  string
	action func()
}

func newBanner(w *window) *banner {
	b := &banner{w: w, text: kit.Body.Wrap(""), seen: map[string]bool{}}
	b.button = kit.Plain.New("", func() { b.next(true) })
	dismiss := kit.Quiet.New("", func() { b.next(false) }).WithIcon(theme.CancelIcon())
	line := kit.Row(10, kit.Icon(theme.WarningIcon(), kit.Caution, 20), kit.Fill(b.text), b.button, dismiss)
	b.root = kit.Stack(kit.NewBox(kit.CautionWash, 0), kit.Pad(6, 16, line))
	return b
}

func (b *banner) next(accept bool) {
	if len(b.waiting) == 0 {
		return
	}
	shown := b.waiting[0]
	b.waiting = b.waiting[1:]
	b.w.draw()
	b.w.tabs.current.page.focus()
	if accept && shown.action != nil {
		shown.action()
	}
}

func (b *banner) add(w warning) {
	b.waiting = append(slices.DeleteFunc(b.waiting, func(other warning) bool { return other.text == w.text }), w)
}

// warn queues a warning; nil is none.
func (b *banner) warn(problem error) {
	if problem == nil {
		return
	}
	w := warning{text: plain.Shorten(plain.Sentence(problem.Error()), 400)}
	if notSaved, ok := errors.AsType[*games.NotSaved](problem); ok {
		w.text = "Porthole remembers " + notSaved.User + ", but not its password: this computer's keyring is missing or locked."
		w.offer, w.action = "Use a passphrase…", func() { b.w.saveWithPassphrase(notSaved.Retry) }
	}
	b.add(w)
}

// warnOnce is warn for a problem that lasts.
func (b *banner) warnOnce(problem error) {
	if problem != nil && !b.seen[problem.Error()] {
		b.seen[problem.Error()] = true
		b.warn(problem)
	}
}

func (b *banner) draw() {
	if kit.ShowIf(len(b.waiting) > 0, b.root); len(b.waiting) > 0 {
		b.text.Set(b.waiting[0].text)
		b.button.SetText(b.waiting[0].offer)
		kit.ShowIf(b.waiting[0].offer != "", b.button)
	}
}
