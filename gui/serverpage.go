package gui

import (
	"context"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2/theme"

	"porthole/auth"
	"porthole/games"
	"porthole/games/catalog"
	"porthole/gui/kit"
	"porthole/internal/config"
)

// A serverPage adds a self-hosted server to config.toml, or edits one.
type serverPage struct {
	w *window
	// entry is what the form began with. Its ID is empty for a new server.
	entry config.Game
	kind  *games.Kind

	root                                kit.Object
	name, address, program, certificate *kit.Field
	programRow                          kit.Object
	allowHTTP, test                     *kit.Button
	notices                             *noticeArea
}

func addServerTab(w *window) *tab {
	return &tab{id: "/add", title: "Add server", icon: theme.ContentAddIcon(), accent: ownAccent, build: func() page {
		return newServerPage(w, config.Game{}, catalog.Hosted()[0])
	}}
}

func (w *window) editServer(g *games.Game) {
	w.reload() // the form must begin with what is in the file now
	if g, _ = w.catalog.Find(g.ID); g == nil {
		return
	}
	kind := g.Kind
	if kind.Protocol == "" {
		kind = catalog.Hosted()[0]
	}
	w.tabs.visit(g.ID, func() page { return newServerPage(w, w.catalog.Config.Game(g.ID), kind) })
}

func newServerPage(w *window, entry config.Game, kind *games.Kind) *serverPage {
	p := &serverPage{
		w: w, entry: entry, kind: kind, notices: newNoticeArea(w),
		name: kit.NewField("My server", entry.Name), address: kit.NewField("", entry.APIURL),
		program: kit.NewField("You can choose it later", entry.Command.String()), certificate: kit.NewField("Only if the server's owner gave you one", entry.CAFile),
		allowHTTP: kit.NewCheck("Allow plain HTTP, which anyone on the way can read", entry.AllowHTTP, nil),
	}
	p.address.OnChanged = func(string) { w.draw() }
	p.test = kit.Plain.New("Test", p.probe)
	p.programRow = kit.Labelled("Program to start", w.withChooser(p.program, false))

	kinds := catalog.Hosted()
	if !slices.Contains(kinds, kind) {
		kinds = append(kinds, kind)
	}
	var titles []string
	for _, k := range kinds {
		titles = append(titles, k.Title)
	}
	choice := kit.NewChoice(titles, slices.Index(kinds, kind), func(i int) {
		p.kind = kinds[i]
		w.draw()
	})

	title, about := "Add a server", "Give a server that you or a friend runs a tab of its own."
	buttons := kit.Row(8, kit.Primary.New("Add server", p.submit))
	if entry.ID != "" {
		title, about = "Edit server", "A saved login is asked for again when the address changes."
		buttons = kit.Row(8, kit.Primary.New("Save", p.submit), kit.Plain.New("Cancel", w.tabs.back), kit.Grow(), kit.Danger.New("Remove server", p.remove))
	}
	p.root = formPage(title, about, kit.Column(12,
		kit.Labelled("Name", p.name), kit.Labelled("Kind", choice),
		kit.Column(4, kit.Labelled("Address", kit.Row(8, kit.Fill(p.address), p.test)), p.allowHTTP), p.notices.root,
		p.programRow, kit.Labelled("Certificate to trust", w.withChooser(p.certificate, false)), kit.Pad(4, 0, buttons)))
	return p
}

// formPage is the frame of a page that is one form.
func formPage(title, about string, form kit.Object) kit.Object {
	head := kit.Column(2, kit.Heading.Wrap(title), kit.Body.In(kit.Muted).Wrap(about))
	return kit.Scroll(kit.Column(0, kit.Pad(margin, 0, centred(620, kit.Card(kit.Surface, 20, kit.Column(14, head, form))))))
}

func (p *serverPage) view() kit.Object { return p.root }
func (p *serverPage) focus()           { p.w.focusOn(p.name) }

func (p *serverPage) draw() {
	if p.address.PlaceHolder != p.kind.Example {
		p.address.SetPlaceHolder(p.kind.Example)
	}
	kit.ShowIf(p.needsPlainHTTP(), p.allowHTTP)
	kit.ShowIf(!p.kind.NoGame, p.programRow)
}

// needsPlainHTTP also looks at the addresses that the form does not show, since allow_http covers them all.
func (p *serverPage) needsPlainHTTP() bool {
	return slices.ContainsFunc([]string{p.address.Text, p.entry.CDNURL, p.entry.DownloadURL}, func(address string) bool {
		_, err := config.Address(address, p.kind.Scheme, false)
		return errors.Is(err, config.ErrPlainHTTP)
	})
}

// edited returns the entry as the form has it, with the keys that the form does not show as they were.
func (p *serverPage) edited() config.Game {
	entry := p.entry
	if entry.ID == "" {
		entry.ID = p.w.catalog.NewID(p.name.Text)
	}
	entry.Name, entry.Protocol = typed(p.name), p.kind.Protocol
	entry.APIURL, entry.CAFile = typed(p.address), typed(p.certificate)
	if p.needsPlainHTTP() || entry.APIURL != p.entry.APIURL {
		entry.AllowHTTP = p.allowHTTP.Selected() && p.needsPlainHTTP()
	}
	entry.Command = entry.Command.Retyped(p.program.Text)
	return entry
}

// build returns the game that the form describes, or says why there is none.
func (p *serverPage) build() (g *games.Game) {
	entry := p.edited()
	_, err := config.Address(p.address.Text, p.kind.Scheme, p.allowHTTP.Selected())
	switch {
	case typed(p.address) == "":
		err = auth.Invalid("type the server's address")
	case slices.ContainsFunc(p.w.catalog.Games, func(g *games.Game) bool { return g.ID != entry.ID && strings.EqualFold(g.Name, typed(p.name)) }):
		err = auth.Invalid("another tab has that name. Choose a different one")
	case err != nil:
		err = auth.Invalid("the address " + err.Error())
	default:
		g, err = p.w.tryEntry(entry)
	}
	p.notices.clear()
	p.notices.fail("", err)
	p.w.draw()
	return g
}

func (p *serverPage) probe() {
	g := p.build()
	if g == nil {
		return
	} else if g.Prober == nil {
		p.notices.say("The address looks right. This kind of server can be tested only by logging in.")
		p.w.draw()
		return
	}
	p.test.SetEnabled(false)
	p.w.background(func(ctx context.Context) error { return g.Prober.Probe(ctx) }, func(err error) {
		p.test.SetEnabled(true)
		p.notices.clear()
		if p.notices.fail("", err); err == nil {
			p.notices.say("It works: " + g.Kind.Title + " answered.")
		}
	})
}

func (p *serverPage) submit() {
	g := p.build()
	if g == nil {
		return
	}
	if err := config.EditGame(p.w.launcher.Home.ConfigFile, g.ID, config.Changes(p.entry, p.edited())); err != nil {
		p.notices.fail("", err)
		p.w.draw()
		return
	}
	p.w.reload()
	p.w.tabs.choose(g.ID)
}

func (p *serverPage) remove() {
	w := p.w
	g, _ := w.catalog.Find(p.entry.ID)
	users := w.accounts.Of(g.ID)
	w.confirm("Remove "+g.Name+"?", "Its tab and its remembered accounts will go. Nothing on the server changes, and no game file is deleted.", "Remove", func() {
		w.cancelAll(g.ID)
		w.background(func(ctx context.Context) error {
			for _, account := range users {
				owner := asker{w, g, account.User}
				warning, err := w.launcher.Forget(ctx, g, account.User, owner)
				if owner.Warn(warning); err != nil {
					return err
				}
			}
			return config.RemoveGame(w.launcher.Home.ConfigFile, g.ID)
		}, func(err error) {
			if p.notices.fail("", err); err == nil {
				w.readAccounts()
				w.reload()
			}
		})
	})
}
