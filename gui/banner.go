package gui

import (
	"fyne.io/fyne/v2/theme"

	"porthole/gui/kit"
	"porthole/internal/plain"
)

// The banner shows warnings that belong to no tab, one at a time, and each only once.
type banner struct {
	root    kit.Object
	text    *kit.Text
	waiting []string
	seen    map[string]bool
}

func newBanner(w *window) *banner {
	b := &banner{text: kit.Body.Wrap(""), seen: map[string]bool{}}
	dismiss := kit.Quiet.New("", func() {
		b.waiting = b.waiting[min(1, len(b.waiting)):]
		w.draw()
		w.tabs.current.page.focus()
	}).WithIcon(theme.CancelIcon())
	line := kit.Row(10, kit.Icon(theme.WarningIcon(), kit.Caution, 20), kit.Fill(b.text), dismiss)
	b.root = kit.Stack(kit.NewBox(kit.CautionWash, 0), kit.Pad(6, 16, line))
	return b
}

// warn queues a warning; nil is none.
func (b *banner) warn(problem error) {
	if problem != nil && !b.seen[problem.Error()] {
		b.seen[problem.Error()] = true
		b.waiting = append(b.waiting, plain.Shorten(plain.Sentence(problem.Error()), 400))
	}
}

func (b *banner) draw() {
	if kit.ShowIf(len(b.waiting) > 0, b.root); len(b.waiting) > 0 {
		b.text.Set(b.waiting[0])
	}
}
