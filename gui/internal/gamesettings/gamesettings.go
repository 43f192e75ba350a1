// Package gamesettings is the form for one game's folder, command line and upkeep.
package gamesettings

import (
	"fmt"
	"slices"
	"strings"

	"porthole/games"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/text/plain"
)

// Actions are what the form does.
type Actions struct {
	Save                        func(before, edited config.Game, done func(error))
	ChangeGame                  func(id string, change func(*config.Game))
	OpenFolder, OpenScreenshots func(id string, done func(error))
	AddToSteam, RemoveFromSteam parts.SteamAction
	Repair                      func(id string)
	Uninstall                   func(id string, done func(removed int, err error))
	// Leave goes back to the tab's own page.
	Leave func()
}

// Page is the form.
type Page struct {
	tools   parts.Tools
	actions Actions
	// game is as it was when the form was opened.
	game model.Game

	root                          kit.Object
	dir, wrapper, args, variables *kit.Field
	autoUpdate, companion         *kit.Button
	alerts                        *parts.AlertChoices
	platform                      string
	notices                       *parts.NoticeArea
}

// New returns the form, filled in from a game's entry.
func New(tools parts.Tools, actions Actions, game model.Game) *Page {
	entry := game.Entry
	p := &Page{
		tools:      tools,
		actions:    actions,
		game:       game,
		dir:        kit.NewField(game.Files.Dir, entry.Dir),
		wrapper:    kit.NewField("Such as wine or gamemoderun", entry.Wrapper.String()),
		args:       kit.NewField("None", entry.Args.String()),
		variables:  kit.NewLines("NAME=value, one on each line", formatVariables(entry.Env)),
		autoUpdate: kit.NewCheck("Get updates while Porthole is open", entry.AutoUpdate != config.Off, nil),
		companion:  kit.NewCheck("Read my toons from the running game", entry.Companion == config.On, nil),
		alerts:     parts.NewAlertChoices(game),
		platform:   entry.Platform,
	}
	p.notices = parts.NewNoticeArea(tools, parts.Cures{notice.Repair: func(notice.Notice) { p.repair() }})
	updatesRow := parts.Setting("Updates", p.autoUpdate)
	toonsRow := parts.Setting("Toons", p.companion)
	alertsRow := parts.Setting("Tell me about", p.alerts.Root)
	kit.ShowIf(game.IsUpdatedHere, updatesRow)
	kit.ShowIf(game.Companion.Switch != "", toonsRow)
	kit.ShowIf(game.Live.HasAlerts, alertsRow)
	page := parts.FormPage(game.Name, "Most players never need to change these. Press Save to keep a change.", kit.Column(8,
		parts.Setting("Folder", parts.WithChooser(p.dir, tools.ChooseFolder)),
		parts.Setting("Start it with", kit.Column(4, p.wrapper, runnerNote(game.Files.PrefixOwner))),
		parts.Setting("Arguments", p.args),
		parts.Setting("Variables", p.variables),
		p.buildChoice(),
		updatesRow,
		toonsRow,
		alertsRow,
		kit.Pad(4, 0, kit.Rule()),
		p.upkeepButtons(),
	))
	buttons := kit.Row(8, kit.Primary.New("Save", p.Submit), kit.Plain.New("Cancel", actions.Leave))
	p.root = parts.WithFooter(page, kit.Column(8, p.notices.Root, buttons))
	return p
}

// runnerNote is hidden for a game that lies in no Wine prefix.
func runnerNote(owner string) kit.Object {
	const words = "Porthole starts the game with %s, also behind a helper such as gamemoderun. Any other program must run Wine itself."
	note := kit.Small.Wrap(fmt.Sprintf(words, owner))
	kit.ShowIf(owner != "", note)
	return note
}

func (p *Page) buildChoice() kit.Object {
	platforms := []string{"", string(games.Windows), string(games.MacOS), string(games.Linux)}
	labels := []string{"This system's", "Windows", "macOS", "Linux"}
	choice := kit.NewChoice(labels, slices.Index(platforms, p.platform), func(i int) { p.platform = platforms[i] })
	row := parts.Setting("Build", choice)
	kit.ShowIf(p.game.IsUpdatedHere, row)
	return row
}

func (p *Page) upkeepButtons() kit.Object {
	open := kit.Plain.New("Open folder", func() { p.actions.OpenFolder(p.game.ID, p.notices.ShowError) })
	screenshots := kit.Plain.New("Open screenshots", func() { p.actions.OpenScreenshots(p.game.ID, p.notices.ShowError) })
	plays := model.Shortcut{Game: p.game.ID}
	addToSteam := kit.Plain.New("Add to Steam", p.actions.AddToSteam.On(p.tools, plays))
	removeFromSteam := kit.Plain.New("Remove from Steam", p.actions.RemoveFromSteam.On(p.tools, plays))
	repair := kit.Plain.New("Repair", p.repair)
	hide := kit.Plain.New("Hide this tab", p.hideTab)
	uninstall := kit.Danger.New("Uninstall", p.confirmUninstall)
	open.SetEnabled(p.game.Files.Dir != "")
	kit.ShowIf(p.game.Files.HasScreenshots, screenshots)
	kit.ShowIf(p.game.CanAddToSteam, addToSteam)
	kit.ShowIf(p.game.CanAddToSteam, removeFromSteam)
	kit.ShowIf(p.game.IsUpdatedHere, repair)
	kit.ShowIf(!p.game.Hidden, hide)
	kit.ShowIf(p.game.IsUpdatedHere, uninstall)
	return kit.Flow(8, open, screenshots, addToSteam, removeFromSteam, repair, hide, uninstall)
}

func (p *Page) repair() { p.actions.Repair(p.game.ID) }

func (p *Page) hideTab() {
	p.actions.ChangeGame(p.game.ID, func(entry *config.Game) { entry.Hidden = true })
}

func (p *Page) confirmUninstall() {
	text := "Porthole will delete the files that it installed in " + p.game.Files.Dir + ". Your settings, screenshots and accounts stay."
	uninstall := func() { p.actions.Uninstall(p.game.ID, p.tellOfUninstall) }
	p.tools.ShowDialog(dialog.Confirmation("Uninstall "+p.game.Name+"?", text, "Uninstall", uninstall))
}

func (p *Page) tellOfUninstall(removed int, err error) {
	p.notices.ShowError(err)
	if err == nil {
		p.notices.Show(notice.Say("Deleted " + plain.Count(removed, "file") + "."))
	}
}

// Root returns the page's content.
func (p *Page) Root() kit.Object { return p.root }

// Draw does nothing, since a form keeps what the player is typing.
func (*Page) Draw(model.Snapshot) {}

// Focus puts the keyboard in the first field.
func (p *Page) Focus() { p.tools.Focus(p.dir) }

// Submit is Save.
func (p *Page) Submit() {
	before := p.game.Entry
	variables, err := parseVariables(p.variables.Text, before.Env)
	if err != nil {
		p.notices.ShowError(err)
		p.tools.Redraw()
		return
	}
	edited := before
	edited.Dir = strings.TrimSpace(p.dir.Text)
	edited.Wrapper = before.Wrapper.Retyped(p.wrapper.Text)
	edited.Args = before.Args.Retyped(p.args.Text)
	edited.Env = variables
	edited.Platform = p.platform
	if isOn := p.companion.Selected(); isOn != (before.Companion == config.On) { // one that was never set is still offered
		edited.Companion = config.SwitchOf(isOn)
	}
	if isOn := p.autoUpdate.Selected(); isOn != (before.AutoUpdate != config.Off) {
		edited.AutoUpdate = config.SwitchOf(isOn)
	}
	changeAlerts := p.alerts.Change()
	changeAlerts(&edited)
	p.actions.Save(before, edited, func(err error) {
		p.notices.ShowError(err)
		if err == nil {
			p.actions.Leave()
		}
	})
}

// Escape is Cancel.
func (p *Page) Escape() { p.actions.Leave() }
