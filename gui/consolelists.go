package gui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"

	"fyne.io/fyne/v2"

	"porthole/auth/mmoadmin"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// consoleLists show the summary, the realms and the accounts, each only where the server has it.
type consoleLists struct {
	console *consolePage
	root    kit.Object

	summary, realms, rows *fyne.Container
	accounts              kit.Object
	search                *kit.Field
	// searches counts them, so that a slow answer cannot replace a newer one.
	searches int
}

func newConsoleLists(console *consolePage) *consoleLists {
	l := &consoleLists{console: console, summary: kit.Row(8), realms: kit.Column(6), rows: kit.Column(2), search: kit.NewField("Search by name, then Enter", "")}
	l.search.OnSubmitted = func(string) { l.loadAccounts(1) }
	l.accounts = kit.Labelled("Accounts", l.search)
	l.root = kit.Scroll(kit.Pad(margin, margin, kit.Column(12, l.summary, l.realms, l.accounts, l.rows)))
	return l
}

// fill replaces a part's content. A part that the server lacks goes away; one that failed says why.
func fill(part *fyne.Container, err error, content func() []kit.Object) {
	kit.ShowIf(!errors.Is(err, mmoadmin.ErrNotOffered), part)
	if err != nil {
		part.Objects = []kit.Object{kit.Sized(360, 0, kit.Small.In(kit.Bad).Wrap(plain.Sentence(err.Error())))}
	} else {
		part.Objects = content()
	}
}

func (l *consoleLists) load() {
	var summary mmoadmin.Summary
	l.console.call(func(ctx context.Context, c mmoadmin.Console) (err error) {
		summary, err = c.Summary(ctx)
		return err
	}, func(err error) { fill(l.summary, err, func() []kit.Object { return summaryTiles(summary) }) })

	var realms []mmoadmin.Realm
	l.console.call(func(ctx context.Context, c mmoadmin.Console) (err error) {
		realms, err = c.Realms(ctx)
		return err
	}, func(err error) { fill(l.realms, err, func() []kit.Object { return realmRows(realms) }) })
	l.loadAccounts(1)
}

func summaryTiles(s mmoadmin.Summary) []kit.Object {
	tile := func(figure, caption string) kit.Object {
		return kit.Grow(kit.Card(kit.Page, 10, kit.Column(0, kit.Heading.Clip(figure), kit.Small.Clip(caption))))
	}
	return []kit.Object{
		tile(plain.Number(s.Online.Int()), "playing"), tile(plain.Number(s.Accounts.Int()), "accounts"),
		tile(plain.Number(s.Banned.Int()), "banned"), tile(fmt.Sprintf("%d of %d", s.RealmsOnline.Int(), s.Realms.Int()), "realms up"),
	}
}

func realmRows(realms []mmoadmin.Realm) []kit.Object {
	rows := []kit.Object{kit.Caption.Label("Realms")}
	for _, realm := range realms[:min(len(realms), 100)] {
		state := kit.Small.Label("offline")
		if realm.Online.Bool() {
			state = kit.Small.In(kit.Good).Label("online")
		}
		address := kit.Small.Clip(realm.Address.Line() + ":" + realm.Port.Line())
		rows = append(rows, kit.Row(8, kit.Fill(kit.Strong.Clip(realm.Name.Line())), kit.Fill(address), kit.Sized(44, 0, state)))
	}
	return rows
}

func (l *consoleLists) loadAccounts(page int) {
	l.searches++
	var list mmoadmin.Accounts
	search, mine := typed(l.search), l.searches
	l.console.call(func(ctx context.Context, c mmoadmin.Console) (err error) {
		list, err = c.Accounts(ctx, search, page)
		return err
	}, func(err error) {
		if mine != l.searches {
			return
		}
		old := errors.Is(err, mmoadmin.ErrNotOffered)
		if kit.ShowIf(!old, l.accounts); old {
			l.rows.Objects = []kit.Object{kit.Body.In(kit.Muted).Wrap("This server is too old to list its accounts. The orders on the right still work.")}
			return
		}
		fill(l.rows, err, func() []kit.Object { return l.accountRows(list, search, page) })
	})
}

func (l *consoleLists) accountRows(list mmoadmin.Accounts, search string, page int) (rows []kit.Object) {
	for _, account := range list.Accounts[:min(len(list.Accounts), mmoadmin.PageSize)] {
		name := string(account.Name)
		detail := kit.Small.Clip(fmt.Sprintf("GM level %d · last login %s", account.Level.Int(), cmp.Or(account.LastLogin.Line(), "never")))
		badge, ban := kit.Caption.In(kit.Bad).Label("Banned"), kit.Quiet.New("Unban", func() { l.console.unban(name) })
		if !account.Banned() {
			badge.Hide()
			ban = kit.Quiet.New("Ban", func() { l.console.ban(name) })
		}
		who := kit.Column(0, kit.Strong.Clip(account.Name.Line()), detail)
		rows = append(rows, kit.Row(8, kit.Fill(kit.Pad(3, 0, who)), badge, kit.Quiet.New("Level", func() { l.console.level(name) }), kit.Sized(60, 0, ban)))
	}
	if rows == nil && url.QueryEscape(search) != search {
		return []kit.Object{kit.Small.Wrap("No account matches. " + mmoadmin.Undecoded)}
	} else if rows == nil {
		return []kit.Object{kit.Small.Wrap("No account matches.")}
	}
	pages := (list.Total.Int() + mmoadmin.PageSize - 1) / mmoadmin.PageSize
	previous, next := kit.Quiet.New("Previous", func() { l.loadAccounts(page - 1) }), kit.Quiet.New("Next", func() { l.loadAccounts(page + 1) })
	previous.SetEnabled(page > 1)
	next.SetEnabled(page < pages)
	pager := kit.Row(8, previous, kit.Fill(kit.Small.Clip(fmt.Sprintf("Page %d of %d", page, pages)).Centred()), next)
	kit.ShowIf(pages > 1, pager)
	return append(rows, pager)
}
