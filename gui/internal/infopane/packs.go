package infopane

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/packs"
	"porthole/internal/text/plain"
)

type gamePacks interface {
	Add(files ...string)
	CancelAdding()
	SetEnabled(pack packs.Pack, enabled bool)
	Remove(pack packs.Pack)
	OpenFolder()
}

// A packsSection lists a game's content packs. Its widgets last from one drawing to the next, so that they keep the keyboard.
type packsSection struct {
	tools  parts.Tools
	folder gamePacks

	root        kit.Object
	add, cancel *kit.Button
	hint        *kit.Text
	notices     *parts.NoticeArea
	list        *fyne.Container
	empty       kit.Object
	rows        map[packKey]*packRow
}

// A packKey tells the rows apart. A player who copies files by hand can have one name twice.
type packKey struct {
	name     string
	isSecond bool
}

type packRow struct {
	root           kit.Object
	pack           packs.Pack
	toggle, remove *kit.Button
	size           *kit.Text
}

func newPacksSection(tools parts.Tools, folder gamePacks) *packsSection {
	const about = "A content pack changes how the game looks and sounds."
	s := &packsSection{
		tools:   tools,
		folder:  folder,
		cancel:  kit.Link.New("Cancel", folder.CancelAdding),
		hint:    kit.Small.Wrap(""),
		notices: parts.NewNoticeArea(tools, nil),
		list:    kit.Column(4),
		empty:   kit.Inset(8, 0, 0, parts.EmptyState(theme.ColorPaletteIcon(), "No packs yet", about)),
		rows:    map[packKey]*packRow{},
	}
	chooseFile := func() { tools.ChooseFile(func(path string) { folder.Add(path) }) }
	s.add = kit.Plain.New("Add a pack…", chooseFile).WithIcon(theme.ContentAddIcon())
	buttons := kit.Row(10, s.add, kit.Grow(), s.cancel, kit.Link.New("Open folder", folder.OpenFolder))
	head := kit.Column(6, buttons, s.hint)
	s.root = kit.Inset(2, parts.Margin, parts.Margin, kit.Column(10, head, s.notices.Root, s.list, s.empty))
	return s
}

// draw returns the same object each time.
func (s *packsSection) draw(game model.Game) kit.Object {
	state := game.Packs
	isPlaying := game.IsRunning()
	canChange := !isPlaying && !state.IsBusy && !game.NeedsItsOwnLauncher()
	switch {
	case state.IsBusy:
		s.hint.Set("Working…")
	case isPlaying:
		s.hint.Set("Close the game to change its packs.")
	case game.NeedsItsOwnLauncher():
		s.hint.Set("Install the game first.")
	default:
		s.hint.Set("Or drop a .mf or a .zip on this window.")
	}
	s.add.SetEnabled(canChange)
	kit.ShowIf(state.IsBusy, s.cancel)

	notices := state.Notices
	if state.Problem != nil {
		notices = append([]notice.Notice{*state.Problem}, notices...)
	}
	s.notices.Show(notices...)
	s.drawRows(state.List, !isPlaying)
	kit.ShowIf(len(state.List) == 0 && state.Problem == nil, s.empty)
	return s.root
}

func (s *packsSection) drawRows(list []packs.Pack, canChange bool) {
	earlier := s.rows
	s.rows = map[packKey]*packRow{}
	s.list.Objects = nil
	for _, pack := range list {
		key := packKey{name: pack.Name}
		key.isSecond = s.rows[key] != nil
		row := earlier[key]
		if row == nil {
			row = s.newRow(pack.Name)
		}
		row.pack = pack
		row.toggle.Select(pack.Enabled)
		row.toggle.SetEnabled(canChange)
		row.remove.SetEnabled(canChange)
		row.size.Set(describePack(pack))
		s.rows[key] = row
		s.list.Objects = append(s.list.Objects, row.root)
	}
}

func describePack(pack packs.Pack) string {
	if pack.Enabled {
		return plain.Bytes(pack.Size)
	}
	return "Off · " + plain.Bytes(pack.Size)
}

func (s *packsSection) newRow(name string) *packRow {
	row := &packRow{size: kit.Small.Label("")}
	row.toggle = kit.Check.New(plain.Line(name), func() { s.folder.SetEnabled(row.pack, !row.pack.Enabled) })
	row.remove = kit.Link.New("Remove", func() { s.confirmRemoving(row.pack) })
	row.root = kit.Stack(kit.NewBox(kit.Page, 10), kit.Pad(5, 8, kit.Row(10, kit.Fill(row.toggle), row.size, row.remove)))
	return row
}

func (s *packsSection) confirmRemoving(pack packs.Pack) {
	const text = "Its file will be deleted. To keep it without using it, untick it."
	remove := func() { s.folder.Remove(pack) }
	s.tools.ShowDialog(dialog.Confirmation("Remove "+plain.Shorten(plain.Line(pack.Name), 60)+"?", text, "Remove", remove))
}
