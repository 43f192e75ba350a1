package gametab

import (
	"strings"

	"porthole/games"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

type gameFiles interface {
	Check()
	ChooseInstall()
	OpenOwnLauncher()
}

// A filesRow says whether a game is installed, and offers Install or Repair without a login.
type filesRow struct {
	root   kit.Object
	status *kit.Text
	button *kit.Button

	update func(games.Options)
	files  gameFiles
}

func newFilesRow(update func(games.Options), files gameFiles) *filesRow {
	r := &filesRow{status: kit.Small.Wrap(""), button: kit.Link.New("", nil), update: update, files: files}
	r.root = kit.Row(4, kit.Fill(r.status), r.button)
	return r
}

// draw leaves the row out while the progress card, or the notice of how a game ended, takes its place.
func (r *filesRow) draw(game model.Game, isReplaced bool) {
	files := game.Files
	install := func() { r.update(games.Options{}) }
	repair := func() { r.update(games.Options{Repair: true}) }
	switch {
	case files.State == model.FilesDriveMissing:
		r.show("The game's drive is missing.", "Look again", r.files.Check)
	case game.NeedsItsOwnLauncher():
		r.show("Not installed yet", "Look again", r.files.Check)
	case files.State == model.FilesElsewhere:
		r.show("Found on this computer", "Choose a copy", r.files.ChooseInstall)
	case !game.IsUpdatedHere:
		r.show(files.Note, "", nil)
	case files.State == model.FilesNotInstalled:
		r.show("Not installed yet", "Install now", install)
	case files.State == model.FilesInstalled:
		r.show("Installed. Play checks for updates.", "Repair", repair)
	case files.State == model.FilesUpToDate:
		r.show("Up to date", "Repair", repair)
	default:
		r.show("", "", nil)
	}
	kit.ShowIf(!isReplaced && r.status.Visible(), r.root)
}

func (r *filesRow) show(status, label string, action func()) {
	r.status.Set(status)
	r.button.SetText(label)
	r.button.OnTap = action
	kit.ShowIf(action != nil, r.button)
}

// ownLauncherButton is hidden unless the game's own launcher is what updates it.
func ownLauncherButton(files gameFiles, game model.Game) kit.Object {
	// A player knows Corporate Clash as Clash, and the whole name would not fit.
	shortName := game.Kind.Title[strings.LastIndex(game.Kind.Title, " ")+1:]
	button := kit.Plain.New("Open "+shortName+"'s launcher", files.OpenOwnLauncher)
	kit.ShowIf(game.Files.HasOwnLauncher, button)
	return button
}

// newNotInstalledCard tells how to get a game that Porthole cannot install.
func newNotInstalledCard(tools parts.Tools, entry entry, game model.Game) kit.Object {
	return kit.Card(kit.CautionWash, 12, kit.Column(6,
		kit.Strong.Wrap(game.Name+" is not installed on this computer."),
		kit.Body.Wrap("Install it with its own launcher, from the game's website. Then come back here to play."),
		kit.Flow(8,
			kit.Primary.New("Get the game", func() { tools.OpenLink(game.Files.Site) }),
			kit.Plain.New("I have it: choose its folder…", func() { chooseGameFolder(tools, entry) }),
		),
	))
}
