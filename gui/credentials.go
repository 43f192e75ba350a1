package gui

import (
	"cmp"
	"context"
	"fmt"

	"fyne.io/fyne/v2"

	"porthole/auth/accounts"
	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/plain"
)

// credentials are the fields of a login: the account, its password and Remember me.
// A saved password never enters them, so it can be neither revealed nor copied.
type credentials struct {
	w    *window
	game *games.Game

	name, password *kit.Field
	arrow          *kit.DropArrow
	remember       *kit.Button
	forget         *kit.Button
	remembered     *kit.Text
	// several, if set, shows the way to play several accounts at once.
	several func()
	// nameRow, passwordRow and rememberRow are for the owner to lay out.
	nameRow, passwordRow, rememberRow kit.Object
}

func newCredentials(w *window, g *games.Game) *credentials {
	c := &credentials{w: w, game: g, name: kit.NewField(cmp.Or(g.UserHint, "User name"), ""), password: kit.NewPassword("")}
	c.arrow = kit.NewDropArrow(c.showList)
	c.name.ActionItem, c.name.OnDown = c.arrow, c.showList
	c.remember = kit.NewCheck("Remember me", false, nil)
	c.remembered, c.forget = kit.Small.Label("Remembered on this computer"), kit.Link.New("Forget", func() { w.forget(g, c.user()) })
	if last, ok := w.accounts.LastUsed(g.ID); ok {
		c.choose(last.User)
	}
	c.name.OnChanged = func(string) {
		c.conceal()
		w.draw()
	}

	c.nameRow = kit.Labelled("Account", c.name)
	c.passwordRow = kit.Labelled("Password", c.password)
	c.rememberRow = kit.Sized(0, 28, kit.Row(0, c.remember, c.remembered, kit.Grow(), c.forget))
	return c
}

func (c *credentials) user() string { return typed(c.name) }

func (c *credentials) account() (accounts.Account, bool) {
	return c.w.accounts.Find(c.game.ID, c.user())
}

func (c *credentials) saved() bool {
	account, _ := c.account()
	return account.HasSecret(c.game.Origin)
}

// choose switches to an account. Nothing typed for the last one carries over.
func (c *credentials) choose(user string) {
	c.name.Replace(user)
	c.wipe()
	_, known := c.account()
	c.remember.Select(known)
}

func (c *credentials) wipe() {
	c.password.SetText("")
	c.conceal()
}

// conceal undoes the reveal icon.
func (c *credentials) conceal() {
	if !c.password.Password {
		c.password.Password = true
		c.password.Refresh()
	}
}

// missing returns the field that must be filled before logging in, and what to say, or nil.
func (c *credentials) missing() (*kit.Field, string) {
	switch {
	case c.user() == "":
		return c.name, "Type your user name first."
	case c.password.Text == "" && !c.saved():
		return c.password, "Type your password first."
	}
	return nil, ""
}

func (c *credentials) seat() games.Seat {
	return games.Seat{User: c.user(), Password: c.password.Text, Remember: c.remember.Selected() && !c.saved()}
}

func (c *credentials) focus() {
	if c.user() == "" {
		c.w.focusOn(c.name)
	} else {
		c.w.focusOn(c.password)
	}
}

func (c *credentials) draw() {
	_, known := c.account()
	saved, placeholder := c.saved(), ""
	if saved {
		placeholder = "•••••••• (saved)"
	}
	if c.password.PlaceHolder != placeholder {
		c.password.SetPlaceHolder(placeholder)
	}
	if saved {
		c.remember.Select(false) // or it would still be ticked for the next name typed
	}
	kit.ShowIf(!saved, c.remember)
	kit.ShowIf(saved, c.remembered)
	kit.ShowIf(known, c.forget)
	kit.ShowIf(len(c.w.accounts.Of(c.game.ID)) > 0, c.arrow)
}

// listed is how many accounts the drop-down holds. The rest are in the Accounts section.
const listed = 8

func (c *credentials) showList() {
	pick := func(label, user string) *fyne.MenuItem {
		return &fyne.MenuItem{Label: plain.Shorten(label, 28), Checked: user != "" && user == c.user(), Action: func() {
			c.choose(user)
			c.w.draw()
			c.focus()
		}}
	}
	own := c.w.accounts.Of(c.game.ID)
	var items []*fyne.MenuItem
	for _, account := range own[:min(len(own), listed)] {
		items = append(items, pick(account.Label(), account.User))
	}
	if items == nil {
		return
	}
	items = append(items, fyne.NewMenuItemSeparator(), pick("Another account…", ""))
	if c.several != nil && len(own) > listed {
		items = append(items, fyne.NewMenuItem("All "+plain.Count(len(own), "account")+"…", c.several))
	} else if c.several != nil && len(own) > 1 {
		items = append(items, fyne.NewMenuItem("Play several…", c.several))
	}
	kit.DropDown(c.name, items)
}

// forget asks, and then removes an account and its secret.
func (w *window) forget(g *games.Game, user string) {
	text := fmt.Sprintf("Porthole will forget this account and its saved login. It stays on %s, and you can log in again with its password.", g.Name)
	w.confirm("Forget "+user+"?", text, "Forget", func() {
		var warning error
		w.background(func(ctx context.Context) (err error) {
			warning, err = w.launcher.Forget(ctx, g, user, asker{w, g, user})
			return err
		}, func(err error) {
			w.banner.warn(warning)
			w.readAccounts()
			if err != nil {
				w.tell(user+" was not forgotten", plain.Sentence(err.Error()))
			} else if panel := w.loginPanel(g.ID); panel != nil && panel.user() == user {
				next, _ := w.accounts.LastUsed(g.ID)
				panel.choose(next.User)
				w.tabs.current.page.focus()
			}
		})
	})
}
