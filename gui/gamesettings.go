package gui

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"porthole/auth"
	"porthole/games"
	"porthole/games/catalog"
	"porthole/games/live"
	"porthole/games/update"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/plain"
)

var platformKeys = []string{"", string(games.Windows), string(games.MacOS), string(games.Linux)}

// A gameSettingsPage is one game's folder, command line and upkeep.
type gameSettingsPage struct {
	w     *window
	game  *games.Game
	entry config.Game

	root                          kit.Object
	dir, wrapper, args, variables *kit.Field
	alerts                        *kit.Button
	platform                      string
	notices                       *noticeArea
}

func (w *window) editGame(id string) {
	if g, _ := w.catalog.Find(id); g != nil {
		w.tabs.visit(id, func() page { return newGameSettingsPage(w, g) })
	}
}

func newGameSettingsPage(w *window, g *games.Game) *gameSettingsPage {
	entry := w.catalog.Config.Game(g.ID)
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(entry.Env)) {
		lines = append(lines, name+"="+entry.Env[name])
	}
	p := &gameSettingsPage{
		w: w, game: g, entry: entry, platform: entry.Platform, notices: newNoticeArea(w),
		dir: kit.NewField(g.Dir, entry.Dir), wrapper: kit.NewField("Such as wine or gamemoderun", entry.Wrapper.String()),
		args: kit.NewField("None", entry.Args.String()), variables: kit.NewLines("NAME=value, one on each line", strings.Join(lines, "\n")),
		alerts: kit.NewCheck("Tell me about a new invasion or fleet", entry.Alerts, nil),
	}
	kit.ShowIf(slices.ContainsFunc(g.Feeds, func(f live.Feed) bool { return f.Alerts }), p.alerts)
	build := setting("Build", kit.NewChoice([]string{"This system's", "Windows", "macOS", "Linux"}, slices.Index(platformKeys, entry.Platform), func(i int) {
		p.platform = platformKeys[i]
	}))
	repair, uninstall := kit.Plain.New("Repair", p.repair), kit.Danger.New("Uninstall", p.uninstall)
	for _, object := range []kit.Object{build, repair, uninstall} {
		kit.ShowIf(g.Files != nil, object)
	}
	open := kit.Plain.New("Open folder", func() { w.openFolder(g.Dir) })
	open.SetEnabled(g.Dir != "")
	hide := kit.Plain.New("Hide this tab", func() { w.changeGame(g.ID, func(entry *config.Game) { entry.Hidden = true }) })
	kit.ShowIf(!g.Hidden, hide)

	p.root = formPage(g.Name, "Most players never need to change these.", kit.Column(8,
		setting("Folder", w.withChooser(p.dir, true)), setting("Start it with", p.wrapper), setting("Arguments", p.args),
		setting("Variables", p.variables), build, p.alerts, p.notices.root,
		kit.Row(8, kit.Primary.New("Save", p.submit), kit.Plain.New("Cancel", w.tabs.back)),
		kit.Pad(4, 0, kit.Rule()), kit.Flow(8, open, repair, hide, uninstall)))
	return p
}

func (p *gameSettingsPage) view() kit.Object { return p.root }
func (p *gameSettingsPage) focus()           { p.w.focusOn(p.dir) }
func (p *gameSettingsPage) draw()            {}

func parseVariables(text string) (map[string]string, error) {
	variables := map[string]string{}
	for line := range strings.Lines(text) {
		name, value, isPair := strings.Cut(strings.TrimSpace(line), "=")
		if name = strings.TrimSpace(name); isPair && config.IsVariableName(name) {
			variables[name] = value
		} else if name != "" || isPair {
			return nil, auth.Invalid("each variable needs the form NAME=value, unlike " + plain.Shorten(strings.TrimSpace(line), 40))
		}
	}
	return variables, nil
}

func (p *gameSettingsPage) submit() {
	variables, err := parseVariables(p.variables.Text)
	fill := func(entry *config.Game) {
		entry.Dir, entry.Platform, entry.Env, entry.Alerts = typed(p.dir), p.platform, variables, p.alerts.Selected()
		entry.Wrapper, entry.Args = entry.Wrapper.Retyped(p.wrapper.Text), entry.Args.Retyped(p.args.Text)
	}
	if err == nil {
		_, err = p.w.tryEntry(p.entry, fill)
	}
	if err == nil {
		err = config.EditGame(p.w.launcher.Home.ConfigFile, p.game.ID, fill)
	}
	if p.notices.clear(); err != nil {
		p.notices.fail("", err)
		p.w.draw()
		return
	}
	p.w.reload()
	p.w.tabs.back()
}

// tryEntry returns the game that an entry would describe after a change, without saving it.
func (w *window) tryEntry(entry config.Game, change func(*config.Game)) (*games.Game, error) {
	change(&entry)
	entry.Problem = nil
	g := catalog.Build(w.launcher.Home, entry, w.dial)
	if problem, ok := errors.AsType[*config.Error](g.Problem); ok {
		return nil, auth.Invalid(problem.Message)
	}
	return g, nil
}

func (p *gameSettingsPage) repair() {
	if p.w.tabs.choose(p.game.ID) {
		if panel := p.w.loginPanel(p.game.ID); panel != nil {
			panel.files.start(games.Options{Repair: true})
			return
		}
	}
	p.w.update(p.game, games.Options{Repair: true})
}

func (p *gameSettingsPage) uninstall() {
	w, dir, removed := p.w, p.game.Dir, 0
	text := "Porthole will delete the files that it installed in " + dir + ". Your settings, screenshots and accounts stay."
	w.confirm("Uninstall "+p.game.Name+"?", text, "Uninstall", func() {
		w.cancelAll(p.game.ID)
		w.background(func(ctx context.Context) (err error) {
			removed, err = update.Uninstall(ctx, dir)
			return err
		}, func(err error) {
			p.notices.clear()
			if p.notices.fail("", err); err == nil {
				p.notices.say("Deleted " + plain.Count(removed, "file") + ".")
			}
			if panel := w.loginPanel(p.game.ID); panel != nil {
				panel.files.refresh(false)
			}
		})
	})
}
