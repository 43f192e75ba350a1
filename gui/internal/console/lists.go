package console

import (
	"cmp"
	"fmt"
	"net/url"

	"fyne.io/fyne/v2"

	"porthole/auth/mmoadmin"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

const mostRealms = 100

// lists show the summary, the realms and the accounts, each only where the server has it.
type lists struct {
	root   kit.Object
	orders orderForms

	summary, realms, accounts part
	searchField               *kit.Field
	searchRow, tooOld         kit.Object
}

// A part shows the last answer to one request.
type part struct {
	root     *fyne.Container
	revision int
}

func newLists(orders orderForms) *lists {
	l := &lists{
		orders:      orders,
		summary:     part{root: kit.Column(0)},
		realms:      part{root: kit.Column(6)},
		accounts:    part{root: kit.Column(2)},
		searchField: kit.NewField("Search by name, then Enter", ""),
		tooOld:      kit.Body.In(kit.Muted).Wrap("This server is too old to list its accounts. The orders on the right still work."),
	}
	l.searchField.OnSubmitted = func(string) { orders.session.Search(parts.Typed(l.searchField), 1) }
	l.searchRow = kit.Labelled("Accounts", l.searchField)
	column := kit.Column(12, l.summary.root, l.realms.root, l.searchRow, l.accounts.root, l.tooOld)
	l.root = kit.Scroll(kit.Pad(parts.Margin, parts.Margin, column))
	return l
}

func (l *lists) draw(console model.Console) {
	drawPart(l, &l.summary, console.Summary, summaryTiles)
	drawPart(l, &l.realms, console.Realms, realmRows)
	drawPart(l, &l.accounts, console.Accounts, l.accountRows)
	kit.ShowIf(!console.Accounts.IsNotOffered(), l.searchRow)
	kit.ShowIf(console.Accounts.IsNotOffered(), l.tooOld)
}

// drawPart replaces a part's content when it has a new answer. A part that the server lacks goes away, and one that failed says why.
func drawPart[T any](l *lists, p *part, answer model.Fetched[T], rows func(T) []kit.Object) {
	kit.ShowIf(answer.Revision != 0 && !answer.IsNotOffered(), p.root)
	if answer.Revision == p.revision {
		return
	}
	p.revision = answer.Revision
	if answer.Err != nil {
		problem := parts.NewNoticeArea(l.orders.tools, parts.Cures{notice.TryAgain: func(notice.Notice) { l.orders.session.Refresh() }})
		problem.ShowError(answer.Err)
		p.root.Objects = []kit.Object{problem.Root}
		return
	}
	p.root.Objects = rows(answer.Value)
}

func summaryTiles(summary mmoadmin.Summary) []kit.Object {
	tile := func(figure, caption string) kit.Object {
		const width = 108 // two fit side by side in the smallest window
		return kit.Sized(width, 0, kit.Card(kit.Page, 10, kit.Column(0, kit.Heading.Clip(figure), kit.Small.Clip(caption))))
	}
	return []kit.Object{kit.Flow(8,
		tile(plain.Number(summary.Online.Int()), "playing"),
		tile(plain.Number(summary.Accounts.Int()), "accounts"),
		tile(plain.Number(summary.Banned.Int()), "banned"),
		tile(fmt.Sprintf("%d of %d", summary.RealmsOnline.Int(), summary.Realms.Int()), "realms up"),
	)}
}

func realmRows(realms []mmoadmin.Realm) []kit.Object {
	rows := []kit.Object{kit.Caption.Label("Realms")}
	for _, realm := range realms[:min(len(realms), mostRealms)] {
		state := kit.Small.Label("offline")
		if realm.Online.Bool() {
			state = kit.Small.In(kit.Good).Label("online")
		}
		address := kit.Small.Clip(realm.Address.Line() + ":" + realm.Port.Line())
		rows = append(rows, kit.Row(8, kit.Fill(kit.Strong.Clip(realm.Name.Line())), kit.Fill(address), kit.Sized(44, 0, state)))
	}
	return rows
}

func (l *lists) accountRows(page model.AccountsPage) []kit.Object {
	accounts := page.Found.Accounts
	if len(accounts) == 0 && url.QueryEscape(page.Search) != page.Search {
		return []kit.Object{kit.Small.Wrap("No account matches. " + mmoadmin.Undecoded)}
	}
	if len(accounts) == 0 {
		return []kit.Object{kit.Small.Wrap("No account matches.")}
	}
	var rows []kit.Object
	for _, account := range accounts[:min(len(accounts), mmoadmin.PageSize)] {
		rows = append(rows, l.accountRow(account))
	}
	return append(rows, l.pager(page))
}

func (l *lists) accountRow(account mmoadmin.Account) kit.Object {
	name := string(account.Name)
	detail := fmt.Sprintf("GM level %d · last login %s", account.Level.Int(), cmp.Or(account.LastLogin.Line(), "never"))
	who := kit.Column(0, kit.Strong.Clip(account.Name.Line()), kit.Small.Clip(detail))
	badge := kit.Caption.In(kit.Bad).Label("Banned")
	kit.ShowIf(account.Banned(), badge)
	ban := kit.Quiet.New("Ban", func() { l.orders.ban(name) })
	if account.Banned() {
		ban = kit.Quiet.New("Unban", func() { l.orders.unban(name) })
	}
	level := kit.Quiet.New("Level", func() { l.orders.level(name) })
	return kit.Row(8, kit.Fill(kit.Pad(3, 0, who)), badge, level, kit.Sized(60, 0, ban))
}

func (l *lists) pager(page model.AccountsPage) kit.Object {
	pages := (page.Found.Total.Int() + mmoadmin.PageSize - 1) / mmoadmin.PageSize
	previous := kit.Quiet.New("Previous", func() { l.orders.session.Search(page.Search, page.Number-1) })
	next := kit.Quiet.New("Next", func() { l.orders.session.Search(page.Search, page.Number+1) })
	previous.SetEnabled(page.Number > 1)
	next.SetEnabled(page.Number < pages)
	position := kit.Small.Clip(fmt.Sprintf("Page %d of %d", page.Number, pages)).Centred()
	pager := kit.Row(8, previous, kit.Fill(position), next)
	kit.ShowIf(pages > 1, pager)
	return pager
}
