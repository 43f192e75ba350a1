// Package banner is the two strips under the tabs: the warnings that belong to no tab, one at a time, and word of a newer Porthole.
package banner

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

// Banner is the strip.
type Banner struct {
	Root kit.Object

	tools   parts.Tools
	cures   parts.Cures
	text    *kit.Text
	buttons *fyne.Container
	shown   notice.Notice
}

// New returns an empty banner. A warning is dismissed by its cross, and by any of its cures.
func New(tools parts.Tools, dismiss func(notice.Notice), cures parts.Cures) *Banner {
	b := &Banner{tools: tools, cures: parts.Cures{}, text: kit.Body.Wrap(""), buttons: kit.Row(8)}
	for cure, carryOut := range cures {
		b.cures[cure] = func(notice.Notice) {
			warning := b.shown // it may have replaced one that looks the same, and has another Cause
			dismiss(warning)
			carryOut(warning)
		}
	}
	cross := kit.Quiet.New("", func() { dismiss(b.shown) }).WithIcon(theme.CancelIcon())
	line := kit.Row(10, kit.Icon(theme.WarningIcon(), kit.Caution, 20), kit.Fill(b.text), b.buttons, cross)
	b.Root = kit.Stack(kit.NewBox(kit.CautionWash, 0), kit.Pad(6, 16, line))
	return b
}

// Draw shows the first warning.
func (b *Banner) Draw(warnings []notice.Notice) {
	kit.ShowIf(len(warnings) > 0, b.Root)
	if len(warnings) == 0 {
		b.shown = notice.Notice{}
		return
	}
	looksTheSame := warnings[0].Equal(b.shown)
	b.shown = warnings[0]
	if !looksTheSame {
		b.text.Set(plain.Shorten(parts.Words(b.shown), 400))
		b.buttons.Objects = parts.NoticeButtons(b.tools, b.cures, b.shown)
	}
}
