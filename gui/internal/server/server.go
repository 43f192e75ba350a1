// Package server is the form that adds a self-hosted server, or edits one.
package server

import (
	"slices"

	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/model/serverform"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

// Config tries and saves a server's entry.
type Config interface {
	SaveServer(form serverform.Form, done func(id string, err error))
	TestServer(form serverform.Form, done func(wasAsked bool, err error))
}

// Tab is that of the server which is being edited.
type Tab interface{ Remove(done func(error)) }

// Page is the form.
type Page struct {
	tools  parts.Tools
	config Config
	tab    Tab
	// showSaved goes to the tab of a server that has been saved, and leave back to the tab's own page.
	showSaved func(id string)
	leave     func()
	// game is as it was when the form was opened. It is empty for a new server.
	game model.Game
	kind serverform.Kind
	// isSaving keeps a second Enter from adding the server twice.
	isSaving bool
	// lastAction is what Try again repeats.
	lastAction func()

	root                                kit.Object
	name, address, program, certificate *kit.Field
	cdn, downloads                      *kit.Field
	kindNote                            *kit.Text
	cdnRow, downloadsRow                kit.Object
	filesRow, programRow                kit.Object
	allowHTTP, test                     *kit.Button
	notices                             *parts.NoticeArea
}

// New returns the form for a game's entry, or for a new server if the game is empty.
func New(tools parts.Tools, config Config, tab Tab, kinds []serverform.Kind, game model.Game,
	showSaved func(id string), leave func(),
) *Page {
	entry := game.Entry
	p := &Page{
		tools:       tools,
		config:      config,
		tab:         tab,
		showSaved:   showSaved,
		leave:       leave,
		game:        game,
		kind:        game.Kind,
		name:        kit.NewField("My server", entry.Name),
		address:     kit.NewField("", entry.APIURL),
		cdn:         kit.NewField("Leave empty if it has no updates", entry.CDNURL),
		downloads:   kit.NewField("Leave empty if it has no updates", entry.DownloadURL),
		kindNote:    kit.Small.Wrap(""),
		program:     kit.NewField("", entry.Command.String()),
		certificate: kit.NewField("Only if the server's owner gave you one", entry.CAFile),
		allowHTTP:   kit.NewCheck("Allow plain HTTP, which anyone on the way can read", entry.AllowHTTP, nil),
	}
	p.notices = parts.NewNoticeArea(tools, parts.Cures{notice.TryAgain: func(notice.Notice) { p.lastAction() }})
	if p.kind.Protocol == "" {
		p.kind = kinds[0]
	}
	for _, address := range []*kit.Field{p.address, p.cdn, p.downloads} {
		address.OnChanged = func(string) { tools.Redraw() }
	}
	p.cdnRow = kit.Grow(kit.Labelled("Address of its list of files", p.cdn))
	p.downloadsRow = kit.Grow(kit.Labelled("Address of its downloads", p.downloads))
	p.filesRow = kit.Row(12, p.cdnRow, p.downloadsRow)
	p.test = kit.Plain.New("Test", p.testAddress)
	p.programRow = kit.Labelled("Program to start", parts.WithChooser(p.program, tools.ChooseFile))

	title, about := "Add a server", "Give a server that you or a friend runs a tab of its own."
	if game.ID != "" {
		title, about = "Edit server", "A saved login is asked for again when the address changes."
	}
	page := parts.FormPage(title, about, kit.Column(12,
		kit.Labelled("Name", p.name),
		kit.Column(4, kit.Labelled("Kind", p.kindChoice(kinds)), p.kindNote),
		kit.Labelled("Address", kit.Row(8, kit.Fill(p.address), p.test)),
		p.filesRow,
		p.allowHTTP,
		p.programRow,
		kit.Labelled("Certificate to trust", parts.WithChooser(p.certificate, tools.ChooseFile)),
	))
	p.root = parts.WithFooter(page, kit.Column(8, p.notices.Root, p.buttons()))
	return p
}

func (p *Page) kindChoice(kinds []serverform.Kind) kit.Object {
	if !slices.Contains(kinds, p.kind) {
		kinds = append(slices.Clone(kinds), p.kind)
	}
	var titles []string
	for _, kind := range kinds {
		titles = append(titles, kind.Title)
	}
	return kit.NewChoice(titles, slices.Index(kinds, p.kind), func(i int) {
		p.kind = kinds[i]
		p.tools.Redraw()
	})
}

func (p *Page) buttons() kit.Object {
	if p.game.ID == "" {
		return kit.Row(8, kit.Primary.New("Add server", p.Submit))
	}
	return kit.Row(8,
		kit.Primary.New("Save", p.Submit),
		kit.Plain.New("Cancel", p.leave),
		kit.Grow(),
		kit.Danger.New("Remove server", p.confirmRemoval),
	)
}

func (p *Page) form() serverform.Form {
	return serverform.Form{
		Before:      p.game.Entry,
		Kind:        p.kind,
		Name:        parts.Typed(p.name),
		Address:     parts.Typed(p.address),
		CDN:         parts.Typed(p.cdn),
		Downloads:   parts.Typed(p.downloads),
		Program:     p.program.Text,
		Certificate: parts.Typed(p.certificate),
		AllowHTTP:   p.allowHTTP.Selected(),
	}
}

func (p *Page) testAddress() {
	p.lastAction = p.testAddress
	form := p.form()
	p.test.SetEnabled(false)
	p.notices.Show()
	p.tools.Redraw()
	p.config.TestServer(form, func(wasAsked bool, err error) {
		p.test.SetEnabled(true)
		switch {
		case err != nil:
			p.notices.ShowError(err)
		case wasAsked:
			p.notices.Show(notice.Say("It works: " + form.Kind.Title + " answered."))
		default:
			p.notices.Show(notice.Say("The address looks right. This kind of server can be tested only by logging in."))
		}
	})
}

func (p *Page) confirmRemoval() {
	const text = "Its tab and its remembered accounts will go. Nothing on the server changes, and no game file is deleted."
	p.lastAction = p.confirmRemoval
	remove := func() { p.tab.Remove(p.notices.ShowError) }
	p.tools.ShowDialog(dialog.Confirmation("Remove "+p.game.Name+"?", text, "Remove", remove))
}

// Root returns the page's content.
func (p *Page) Root() kit.Object { return p.root }

// Draw shows the fields that the chosen kind and address call for.
func (p *Page) Draw(model.Snapshot) {
	parts.SetPlaceholder(p.address, p.kind.Example)
	kit.ShowIf(p.form().NeedsPlainHTTP(), p.allowHTTP)
	kit.ShowIf(!p.kind.NoGame, p.programRow)
	kit.ShowIf(p.kind.HasCDN, p.cdnRow)
	kit.ShowIf(p.kind.HasDownloads, p.filesRow)
	if p.kind.HasDownloads {
		p.kindNote.Set("A server of your own that speaks the same protocol as " + p.kind.Title + ".")
		parts.SetPlaceholder(p.program, "The game's own")
	} else {
		p.kindNote.Set("")
		parts.SetPlaceholder(p.program, "You can choose it later")
	}
}

// Focus puts the keyboard in the first field.
func (p *Page) Focus() { p.tools.Focus(p.name) }

// Submit saves the server.
func (p *Page) Submit() {
	if p.isSaving {
		return
	}
	p.isSaving = true
	p.lastAction = p.Submit
	p.config.SaveServer(p.form(), func(id string, err error) {
		p.isSaving = false
		p.notices.ShowError(err)
		if err == nil {
			p.showSaved(id)
		}
	})
}

// Escape is Cancel.
func (p *Page) Escape() { p.leave() }
