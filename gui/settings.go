package gui

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"porthole/auth/accounts"
	"porthole/gui/kit"
	"porthole/internal/config"
)

// A settingsPage holds what belongs to no game. Each change is saved at once.
type settingsPage struct {
	w          *window
	root       kit.Object
	first      fyne.Focusable
	limit      *kit.Field
	limitNote  *kit.Text
	secrets    *kit.Text
	passphrase *kit.Button
}

func settingsTab(w *window) *tab {
	return &tab{id: "/settings", title: "Settings", icon: theme.SettingsIcon(), accent: ownAccent, build: func() page { return newSettingsPage(w) }}
}

// choice returns a row of options that picks one of values for a setting.
func choice[T comparable](w *window, member func(*config.Settings) *T, values []T, labels ...string) *fyne.Container {
	return kit.NewChoice(labels, slices.Index(values, *member(&w.catalog.Config.Settings)), func(i int) {
		w.changeSettings(func(s *config.Settings) { *member(s) = values[i] })
	})
}

func newSettingsPage(w *window) *settingsPage {
	p := &settingsPage{w: w, limit: kit.NewField("No limit", ""), limitNote: kit.Small.Label("MB/s"), secrets: kit.Body.Wrap("")}
	p.limit.Replace(p.savedLimit())
	p.limit.OnChanged = p.setLimit
	p.passphrase = kit.Plain.New("", p.togglePassphrase)
	themes := []string{"", "light", "dark"}
	look := choice(w, func(s *config.Settings) *string { return &s.Theme }, themes, "Automatic", "Light", "Dark")
	p.first = look.Objects[slices.Index(themes, w.catalog.Config.Theme)].(*kit.Button)
	scales := []float64{0, 0.85, 1.25, 1.5, 2}
	size := choice(w, func(s *config.Settings) *float64 { return &s.Scale }, scales, "Normal", "85%", "125%", "150%", "200%")
	for i, scale := range scales {
		kit.ShowIf(scale <= w.largestScale(), size.Objects[i])
	}

	p.root = formPage("Settings", "Changes are saved as you make them.", kit.Column(10,
		setting("Theme", look),
		setting("Size", size),
		setting("Once a game starts", choice(w, func(s *config.Settings) *string { return &s.AfterLaunch }, []string{"", "hide", "close"}, "Stay open", "Hide until it ends", "Close")),
		setting("Download limit", kit.Row(8, kit.Sized(110, 0, p.limit), p.limitNote)),
		setting("Saved logins", kit.Row(8, kit.Fill(p.secrets), p.passphrase)),
		kit.Rule(), setting("Games", p.games()),
		kit.Rule(), setting("Help", kit.Flow(8,
			kit.Plain.New("About", w.showAbout),
			kit.Plain.New("Open the logs", func() { w.openFolder(w.launcher.Home.Logs) }),
			kit.Plain.New("Save a support bundle", w.saveSupportBundle))),
		setting("Keys", kit.Small.Wrap("Ctrl+Tab or Ctrl+1 to 9: switch tabs. Down in Account: list the accounts. Page Up and Page Down: scroll. Enter: play. Escape: cancel."))))
	return p
}

func setting(name string, control kit.Object) kit.Object {
	return kit.Row(12, kit.Tall(kit.Sized(140, 0, kit.Pad(5, 0, kit.Strong.Wrap(name)))), kit.Fill(control))
}

func (p *settingsPage) games() kit.Object {
	w := p.w
	list := kit.Column(0)
	for _, g := range w.catalog.Games {
		shown := kit.NewCheck(g.Name, !g.Hidden, func(show bool) { w.changeGame(g.ID, func(entry *config.Game) { entry.Hidden = !show }) })
		more := kit.Link.New("Settings…", func() { w.editGame(g.ID) })
		kit.ShowIf(!g.Kind.NoGame, more)
		list.Objects = append(list.Objects, kit.Row(8, kit.Fill(shown), more))
	}
	return list
}

func (p *settingsPage) savedLimit() string {
	if limit := p.w.catalog.Config.DownloadLimit; limit > 0 {
		return strconv.FormatFloat(limit, 'f', -1, 64)
	}
	return ""
}

func (p *settingsPage) setLimit(text string) {
	limit, err := strconv.ParseFloat(strings.Replace(cmp.Or(strings.TrimSpace(text), "0"), ",", ".", 1), 64)
	if usable := limit == 0 || limit >= 0.001 && limit <= 1e6; err != nil || !usable {
		p.limitNote.Set("Type a number, such as 2.5")
		p.limitNote.SetColour(kit.Bad)
		p.w.draw()
		return
	}
	p.limitNote.Set("MB/s")
	p.limitNote.SetColour(kit.Muted)
	if p.w.draw(); limit != p.w.catalog.Config.DownloadLimit {
		p.w.changeSettings(func(s *config.Settings) { s.DownloadLimit = limit })
	}
}

func (p *settingsPage) togglePassphrase() {
	if !p.w.launcher.Accounts.HasPassphrase() {
		p.w.choosePassphrase(nil)
		return
	}
	p.w.confirm("Stop using the passphrase?", "The locked file and the logins in it will be deleted. The accounts' names stay. To revoke a login on its server too, Forget that account first.", "Delete the file", func() {
		p.w.changeSecrets((*accounts.Store).RemovePassphrase)
	})
}

func (p *settingsPage) view() kit.Object { return p.root }
func (p *settingsPage) submit()          {}

func (p *settingsPage) focus() {
	p.limit.Replace(p.savedLimit()) // what was typed and refused last time is gone
	p.w.focusOn(p.first)
}

func (p *settingsPage) draw() {
	where, offer := "In this computer's keyring", "Use a passphrase…"
	if p.w.launcher.Accounts.HasPassphrase() {
		where, offer = "Locked with your passphrase", "Stop using it…"
	}
	p.secrets.Set(where)
	p.passphrase.SetText(offer)
}

func (w *window) changeSettings(change func(*config.Settings)) {
	w.banner.warn(config.EditSettings(w.launcher.Home.ConfigFile, change))
	w.reload()
}

func (w *window) changeGame(id string, change func(*config.Game)) {
	w.banner.warn(config.EditGame(w.launcher.Home.ConfigFile, id, change))
	w.reload()
}

// applySettings puts into effect those that are the window's own.
func (w *window) applySettings(before, now config.Settings) {
	w.launcher.SetDownloadLimit(now.DownloadLimit)
	switch w.theme.Mode = now.Theme; {
	case !w.ticking: // Fyne takes up neither before it runs; the first tick does this
	case now.Scale != before.Scale:
		w.rescale(now.Scale)
	case now.Theme != before.Theme:
		w.app.Settings().SetTheme(w.theme)
	}
}
