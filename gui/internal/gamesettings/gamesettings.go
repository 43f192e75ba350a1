// Package gamesettings is the form for one game's folder, command line and upkeep.
package gamesettings

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"porthole/games"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/text/pasted"
	"porthole/internal/text/plain"
)

// Entry is the game's part of config.toml.
type Entry interface {
	Save(before, edited config.Game, done func(error))
}

// Files is the game's folder.
type Files interface {
	OpenFolder(done func(error))
	OpenScreenshots(done func(error))
	Uninstall(done func(removed int, err error))
}

// Page is the form.
type Page struct {
	tools parts.Tools
	entry Entry
	steam parts.Steam
	// leave goes back to the tab's own page.
	leave func()
	// game is as it was when the form was opened.
	game model.Game

	root                          kit.Object
	dir, wrapper, args, variables *kit.Field
	autoUpdate, companion         *kit.Button
	alerts                        *parts.AlertChoices
	platform                      string
	notices                       *parts.NoticeArea
	// steamButtons has one for each of parts.SteamActions.
	steamButtons []kit.Object
}

// New returns the form, filled in from a game's entry.
func New(tools parts.Tools, entry Entry, files Files, steam parts.Steam, game model.Game, repair, hideTab, leave func()) *Page {
	keys := game.Entry
	p := &Page{
		tools:      tools,
		entry:      entry,
		steam:      steam,
		leave:      leave,
		game:       game,
		dir:        kit.NewField(game.Files.Dir, keys.Dir),
		wrapper:    kit.NewField("Such as wine or gamemoderun", keys.Wrapper.String()),
		args:       kit.NewField("None", keys.Args.String()),
		variables:  kit.NewLines("NAME=value, one on each line", formatVariables(keys.Env)),
		autoUpdate: kit.NewCheck("Get updates while Porthole is open", keys.AutoUpdate != config.Off, nil),
		companion:  kit.NewCheck("Read my toons from the running game", keys.Companion == config.On, nil),
		alerts:     parts.NewAlertChoices(game),
		platform:   keys.Platform,
	}
	p.notices = parts.NewNoticeArea(tools, parts.Cures{notice.Repair: func(notice.Notice) { repair() }})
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
		p.upkeepButtons(files, repair, hideTab),
	))
	buttons := kit.Row(8, kit.Primary.New("Save", p.Submit), kit.Plain.New("Cancel", leave))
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

func (p *Page) upkeepButtons(files Files, onRepair, hideTab func()) kit.Object {
	open := kit.Plain.New("Open folder", func() { files.OpenFolder(p.notices.ShowError) })
	screenshots := kit.Plain.New("Open screenshots", func() { files.OpenScreenshots(p.notices.ShowError) })
	for _, action := range parts.SteamActions(p.tools, p.steam, p.game, model.Shortcut{}) {
		p.steamButtons = append(p.steamButtons, kit.Plain.New(action.Label, action.Do))
	}
	repair := kit.Plain.New("Repair", onRepair)
	hide := kit.Plain.New("Hide this tab", hideTab)
	uninstall := kit.Danger.New("Uninstall", func() { p.confirmUninstall(files) })
	open.SetEnabled(p.game.Files.Dir != "")
	kit.ShowIf(p.game.Files.HasScreenshots, screenshots)
	kit.ShowIf(p.game.IsUpdatedHere, repair)
	kit.ShowIf(!p.game.Hidden, hide)
	kit.ShowIf(p.game.IsUpdatedHere, uninstall)
	return kit.Flow(8, slices.Concat([]kit.Object{open, screenshots}, p.steamButtons, []kit.Object{repair, hide, uninstall})...)
}

func (p *Page) confirmUninstall(files Files) {
	text := "Porthole will delete the files that it installed in " + p.game.Files.Dir + ". Your settings, screenshots and accounts stay."
	uninstall := func() { files.Uninstall(p.tellOfUninstall) }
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

// Draw shows the buttons for Steam that apply. It leaves the fields alone, since a form keeps what the player is typing.
func (p *Page) Draw(snapshot model.Snapshot) {
	game, _ := snapshot.Game(p.game.ID)
	for i, action := range parts.SteamActions(p.tools, p.steam, game, model.Shortcut{}) {
		kit.ShowIf(action.Applies, p.steamButtons[i])
	}
}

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
	p.entry.Save(before, edited, func(err error) {
		p.notices.ShowError(err)
		if err == nil {
			p.leave()
		}
	})
}

// Escape is Cancel.
func (p *Page) Escape() { p.leave() }

// variableLine shows one variable. A value that a line could not hold as it is goes in quotes, with escapes.
func variableLine(name, value string) string {
	if value != pasted.Unquoted(value) || strings.ContainsFunc(value, unicode.IsControl) {
		value = strconv.Quote(value)
	}
	return name + "=" + value
}

func formatVariables(variables map[string]string) string {
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		lines = append(lines, variableLine(name, variables[name]))
	}
	return strings.Join(lines, "\n")
}

// parseVariables reads a line for each variable, also as it is written for a shell: export NAME="value".
// shown are the variables that the field began with, whose lines keep their values unless they are edited.
func parseVariables(text string, shown map[string]string) (map[string]string, error) {
	variables := map[string]string{}
	for line := range strings.Lines(text) {
		line = pasted.Text(line)
		if line == "" {
			continue
		}
		name, value, isPair := strings.Cut(line, "=")
		for _, prefix := range []string{"export ", "set ", "SET ", "$env:"} {
			name = strings.TrimSpace(strings.TrimPrefix(name, prefix))
		}
		if !isPair || !config.IsVariableName(name) {
			return nil, fault.WrongInput.New("each variable needs the form NAME=value, unlike " + plain.Shorten(line, 40))
		}
		variables[name] = pasted.Unquoted(value)
		if old, wasShown := shown[name]; wasShown && line == variableLine(name, old) {
			variables[name] = old
		}
	}
	return variables, nil
}
