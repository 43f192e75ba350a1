// Package settings is the page of what belongs to no game. Each change is saved at once.
package settings

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"porthole/auth/accounts"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/fault"
)

// Config saves the settings.
type Config interface {
	ChangeSettings(change func(*config.Settings))
	SetHidden(game string, isHidden bool)
}

// Accounts decides where saved logins are kept.
type Accounts interface {
	CreatePassphrase(passphrase string, offer notice.Notice, done func(error))
	RemovePassphrase(done func(error))
}

// Desktop gets at the logs.
type Desktop interface {
	OpenLogsFolder()
	SaveSupportBundle(done func(path string, err error))
}

// Page is the settings.
type Page struct {
	tools    parts.Tools
	config   Config
	accounts Accounts
	editGame func(id string)

	root       kit.Object
	first      fyne.Focusable
	limit      *kit.Field
	limitNote  *kit.Text
	secrets    *kit.Text
	passphrase *kit.Button
	// versionCheck says whether Porthole looks for new versions, as it was last drawn.
	versionCheck string
}

const keys = "Ctrl+Tab or Ctrl+1 to 9: switch tabs. Enter: play. Escape: cancel. " +
	"Among the accounts, Up and Down choose, Space ticks, and Right opens the menu."

// New returns the page, filled in from a snapshot. It offers no size above largestScale, which would not fit the screen.
func New(tools parts.Tools, file Config, accounts Accounts, desktop Desktop,
	snapshot model.Snapshot, largestScale float64, editGame func(id string),
) *Page {
	p := &Page{
		tools:      tools,
		config:     file,
		accounts:   accounts,
		editGame:   editGame,
		limit:      kit.NewField("No limit", formatLimit(snapshot.Settings.DownloadLimit)),
		limitNote:  kit.Small.Label("MB/s"),
		secrets:    kit.Body.Label(""),
		passphrase: kit.Plain.New("", nil),
	}
	p.limit.OnChanged = p.setLimit
	help := kit.Flow(8,
		kit.Plain.New("About", func() { tools.ShowDialog(aboutDialog(p.versionCheck)) }),
		kit.Plain.New("Open the logs", desktop.OpenLogsFolder),
		kit.Plain.New("Save a support bundle", func() { desktop.SaveSupportBundle(TellOfBundle(tools)) }),
	)
	p.root = parts.FormPage("Settings", "Changes are saved as you make them.", kit.Column(10,
		parts.Setting("Theme", p.themeChoice(snapshot.Settings.Theme)),
		parts.Setting("Size", p.sizeChoice(snapshot.Settings.Scale, largestScale)),
		parts.Setting("Once a game starts", p.afterLaunchChoice(snapshot.Settings.AfterLaunch)),
		parts.Setting("Download limit", kit.Row(8, kit.Sized(110, 0, p.limit), p.limitNote)),
		parts.Setting("Saved logins", kit.Flow(12, p.secrets, p.passphrase)),
		p.versionCheckRow(snapshot),
		kit.Rule(),
		parts.Setting("Games", p.gameList(snapshot.Games)),
		kit.Rule(),
		parts.Setting("Help", help),
		parts.Setting("Keys", kit.Small.Wrap(keys)),
	))
	return p
}

func (p *Page) themeChoice(current string) kit.Object {
	themes := []string{"", "light", "dark"}
	choice := kit.NewChoice([]string{"Automatic", "Light", "Dark"}, slices.Index(themes, current), func(i int) {
		p.config.ChangeSettings(func(s *config.Settings) { s.Theme = themes[i] })
	})
	p.first = choice.Objects[slices.Index(themes, current)].(*kit.Button)
	return choice
}

func (p *Page) sizeChoice(current, largest float64) kit.Object {
	scales := []float64{0.85, 0, 1.25, 1.5, 2}
	choice := kit.NewChoice([]string{"85%", "Normal", "125%", "150%", "200%"}, slices.Index(scales, current), func(i int) {
		p.config.ChangeSettings(func(s *config.Settings) { s.Scale = scales[i] })
	})
	for i, scale := range scales {
		kit.ShowIf(scale <= largest, choice.Objects[i])
	}
	return choice
}

func (p *Page) afterLaunchChoice(current string) kit.Object {
	values := []string{"", "hide", "close"}
	return kit.NewChoice([]string{"Stay open", "Hide until it ends", "Close"}, slices.Index(values, current), func(i int) {
		p.config.ChangeSettings(func(s *config.Settings) { s.AfterLaunch = values[i] })
	})
}

// versionCheckRow is hidden in a build that has nowhere to look.
func (p *Page) versionCheckRow(snapshot model.Snapshot) kit.Object {
	isOn := kit.NewCheck("Look for one once a day", snapshot.Settings.CheckVersion != config.Off, func(isOn bool) {
		p.config.ChangeSettings(func(s *config.Settings) { s.CheckVersion = config.SwitchOf(isOn) })
	})
	row := parts.Setting("New versions", isOn)
	kit.ShowIf(snapshot.CanCheckVersion, row)
	return row
}

func (p *Page) gameList(games []model.Game) kit.Object {
	list := kit.Column(0)
	for _, game := range games {
		isShown := kit.NewCheck(game.Name, !game.Hidden, func(show bool) { p.config.SetHidden(game.ID, !show) })
		edit := kit.Link.New("Settings…", func() { p.editGame(game.ID) })
		kit.ShowIf(!game.Kind.NoGame, edit)
		list.Objects = append(list.Objects, kit.Row(8, kit.Fill(isShown), edit))
	}
	return list
}

func formatLimit(limit float64) string {
	if limit <= 0 {
		return ""
	}
	return strconv.FormatFloat(limit, 'f', -1, 64)
}

// parseLimit takes a comma for a decimal point too, and nothing for no limit.
func parseLimit(text string) (limit float64, ok bool) {
	number := strings.Replace(cmp.Or(strings.TrimSpace(text), "0"), ",", ".", 1)
	limit, err := strconv.ParseFloat(number, 64)
	return limit, err == nil && (limit == 0 || limit >= 0.001 && limit <= 1e6)
}

func (p *Page) setLimit(text string) {
	if limit, ok := parseLimit(text); ok {
		p.config.ChangeSettings(func(s *config.Settings) { s.DownloadLimit = limit })
	}
	p.tools.Redraw()
}

func (p *Page) confirmRemovingPassphrase() {
	const text = "The locked file and the logins in it will be deleted. The accounts' names stay. " +
		"To revoke a login on its server too, Forget that account first."
	remove := func() { p.accounts.RemovePassphrase(parts.TellIfFailed(p.tools, "The passphrase was not removed")) }
	p.tools.ShowDialog(dialog.Confirmation("Stop using the passphrase?", text, "Delete the file", remove))
}

func (p *Page) askForPassphrase() {
	p.tools.ShowDialog(PassphraseDialog(p.tools, func(passphrase string) {
		p.accounts.CreatePassphrase(passphrase, notice.Notice{}, parts.TellIfFailed(p.tools, "The passphrase was not set"))
	}))
}

// Root returns the page's content.
func (p *Page) Root() kit.Object { return p.root }

// Draw shows where saved logins are kept, and whether the download limit can be read.
func (p *Page) Draw(snapshot model.Snapshot) {
	p.versionCheck = describeVersionCheck(snapshot)
	if snapshot.HasPassphrase {
		p.secrets.Set("Locked with your passphrase")
		p.passphrase.SetText("Stop using it…")
		p.passphrase.OnTap = p.confirmRemovingPassphrase
	} else {
		p.secrets.Set("In this computer's keyring")
		p.passphrase.SetText("Use a passphrase…")
		p.passphrase.OnTap = p.askForPassphrase
	}
	if _, ok := parseLimit(p.limit.Text); ok {
		p.limitNote.Set("MB/s")
		p.limitNote.SetColour(kit.Muted)
	} else {
		p.limitNote.Set("Type a number, such as 2.5")
		p.limitNote.SetColour(kit.Bad)
	}
}

// Focus puts the keyboard on the first setting.
func (p *Page) Focus() { p.tools.Focus(p.first) }

// Submit does nothing here, since every change is saved already.
func (*Page) Submit() {}

// Escape does nothing, since it is the window that leaves this page.
func (*Page) Escape() {}

// PassphraseDialog asks for a new passphrase, twice.
func PassphraseDialog(tools parts.Tools, chosen func(passphrase string)) *dialog.Dialog {
	const words = "Porthole will keep your logins in a file that only this passphrase opens. " +
		"Those already saved move there the next time they play. If you forget it, you only have to type your passwords again."
	first, again := kit.NewPassword(""), kit.NewPassword("")
	problems := parts.NewNoticeArea(tools, nil)
	return &dialog.Dialog{
		Title: "Choose a passphrase",
		Body: []kit.Object{
			kit.Body.Wrap(words),
			problems.Root,
			kit.Labelled("Passphrase", first),
			kit.Labelled("The same again", again),
		},
		Yes: "Lock my logins",
		No:  "Cancel",
		Ready: func() bool {
			err := accounts.CheckPassphrase(first.Text)
			if err == nil && first.Text != again.Text {
				err = fault.WrongInput.New("the two are not the same")
			}
			problems.ShowError(err)
			return err == nil
		},
		OnYes: func() { chosen(first.Text) },
	}
}
