package gui

import (
	"context"
	"errors"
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
	w.reload() // the form must begin with what is in the file now
	if g, _ := w.catalog.Find(id); g != nil {
		w.tabs.visit(id, func() page { return newGameSettingsPage(w, g) })
	}
}

func newGameSettingsPage(w *window, g *games.Game) *gameSettingsPage {
	entry := w.catalog.Config.Game(g.ID)
	p := &gameSettingsPage{
		w: w, game: g, entry: entry, platform: entry.Platform, notices: newNoticeArea(w),
		dir: kit.NewField(g.Dir, entry.Dir), wrapper: kit.NewField("Such as wine or gamemoderun", entry.Wrapper.String()),
		args: kit.NewField("None", entry.Args.String()), variables: kit.NewLines("NAME=value, one on each line", formatVariables(entry.Env)),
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
	open := kit.Plain.New("Open folder", p.openFolder)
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

func (p *gameSettingsPage) submit() {
	variables, err := parseVariables(p.variables.Text, p.entry.Env)
	edited := p.entry
	edited.Dir, edited.Platform, edited.Env, edited.Alerts = strings.TrimSpace(p.dir.Text), p.platform, variables, p.alerts.Selected()
	edited.Wrapper, edited.Args = edited.Wrapper.Retyped(p.wrapper.Text), edited.Args.Retyped(p.args.Text)
	if err == nil {
		_, err = p.w.tryEntry(edited)
	}
	if err == nil {
		err = config.EditGame(p.w.launcher.Home.ConfigFile, p.game.ID, config.Changes(p.entry, edited))
	}
	if p.notices.clear(); err != nil {
		p.notices.fail("", err)
		p.w.draw()
		return
	}
	p.w.reload()
	p.w.tabs.back()
}

// tryEntry returns the game that an entry would describe, without saving it.
func (w *window) tryEntry(entry config.Game) (*games.Game, error) {
	entry.Problem = nil
	g := catalog.Build(w.launcher.Home, entry, w.dial)
	if problem, ok := errors.AsType[*config.Error](g.Problem); ok {
		return nil, auth.Invalid(problem.Message)
	}
	return g, nil
}

// openFolder looks for the drive first. Making the folder without it would put the game on the wrong disk.
func (p *gameSettingsPage) openFolder() {
	dir := p.game.Dir
	p.w.background(func(context.Context) error { return p.w.checkDrive(dir) }, func(err error) {
		p.notices.clear()
		p.notices.fail("", err)
		if err == nil {
			p.w.openFolder(dir)
		}
	})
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
	job := update.Job{Dir: dir, System: string(p.game.Platform), Source: p.game.Files}
	text := "Porthole will delete the files that it installed in " + dir + ". Your settings, screenshots and accounts stay."
	w.confirm("Uninstall "+p.game.Name+"?", text, "Uninstall", func() {
		w.cancelAll(p.game.ID)
		w.background(func(ctx context.Context) (err error) {
			if err = w.checkDrive(dir); err == nil {
				removed, err = job.Uninstall(ctx)
			}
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
