package gui

import (
	"context"
	"fmt"

	"porthole/auth/mmoadmin"
	"porthole/gui/kit"
	"porthole/internal/pasted"
)

func typed(field *kit.Field) string { return pasted.Text(field.Text) }

// askOrder shows a form that stays up until its order passes its check.
func (p *consolePage) askOrder(title, verb string, order func() mmoadmin.Order, then func(mmoadmin.Order), rows ...kit.Object) {
	problems := newNoticeArea(p.w)
	p.w.present(&dialog{
		title: title, about: p.game.Name, body: append([]kit.Object{problems.root}, rows...), yes: verb, no: "Cancel",
		ready: func() bool {
			err := order().Check()
			problems.clear()
			problems.fail("", err)
			return err == nil
		},
		done: func(yes bool) {
			if yes {
				then(order())
			}
		},
	})
}

func (p *consolePage) send(order mmoadmin.Order) {
	var said string
	p.notices.clear()
	p.notices.say("Working…")
	p.call(func(ctx context.Context, c mmoadmin.Console) (err error) {
		said, err = c.Send(ctx, order)
		return err
	}, func(err error) {
		p.notices.clear()
		if p.notices.fail("", err); err != nil {
			return
		}
		if order == (mmoadmin.Shutdown{}) {
			p.signOut()
		}
		p.notices.say(said)
		p.refresh()
	})
}

func (p *consolePage) createAccount() {
	name, password := kit.NewField("", ""), kit.NewPassword("")
	p.askOrder("Create an account", "Create", func() mmoadmin.Order {
		return mmoadmin.CreateAccount{Name: typed(name), Password: password.Text}
	}, p.send, kit.Labelled("Name", name), kit.Labelled("Its password", password))
}

func (p *consolePage) createRealm() {
	name, password, address, port := kit.NewField("", ""), kit.NewPassword(""), kit.NewField("realm.example.org", ""), kit.NewField("8129", "")
	p.askOrder("Create a realm", "Create", func() mmoadmin.Order {
		return mmoadmin.CreateRealm{Name: typed(name), Password: password.Text, Address: typed(address), Port: typed(port)}
	}, p.send, kit.Labelled("Name", name), kit.Labelled("Its password", password),
		kit.Row(8, kit.Fill(kit.Labelled("Address", address)), kit.Sized(90, 0, kit.Labelled("Port", port))))
}

func (p *consolePage) ban(who string) {
	name, until, reason := kit.NewField("", who), kit.NewField("YYYY-MM-DD HH:MM:SS", ""), kit.NewField("Optional", "")
	p.askOrder("Ban an account", "Next", func() mmoadmin.Order {
		return mmoadmin.Ban{Name: typed(name), Until: typed(until), Reason: reason.Text}
	}, func(order mmoadmin.Order) {
		ban := order.(mmoadmin.Ban)
		p.w.confirm("Ban "+ban.Name+"?", fmt.Sprintf("%s will be banned from %s %s.", ban.Name, p.game.Name, ban.Length()), "Ban", func() { p.send(ban) })
	}, kit.Labelled("Name", name), kit.Labelled("Until, in the server's local time (empty: for ever)", until), kit.Labelled("Reason", reason))
}

func (p *consolePage) unban(who string) {
	name, reason := kit.NewField("", who), kit.NewField("Optional", "")
	p.askOrder("Unban an account", "Unban", func() mmoadmin.Order {
		return mmoadmin.Unban{Name: typed(name), Reason: reason.Text}
	}, p.send, kit.Labelled("Name", name), kit.Labelled("Reason", reason))
}

func (p *consolePage) level(who string) {
	name, level, current := kit.NewField("", who), kit.NewField("0 to 255", ""), newNoticeArea(p.w)
	read := kit.Plain.New("Read its level", func() {
		account, found := typed(name), 0
		p.call(func(ctx context.Context, c mmoadmin.Console) (err error) {
			found, err = c.Level(ctx, account)
			return err
		}, func(err error) {
			current.clear()
			if current.fail("", err); err == nil {
				current.say(fmt.Sprintf("%s has GM level %d.", account, found))
			}
		})
	})
	p.askOrder("GM level", "Set", func() mmoadmin.Order {
		return mmoadmin.SetLevel{Name: typed(name), Level: typed(level)}
	}, p.send, kit.Labelled("Name", kit.Row(8, kit.Fill(name), read)), current.root, kit.Labelled("New level (this disconnects the player)", level))
}

func (p *consolePage) shutdown() {
	text := "The login server at " + p.game.Origin + " will stop. Nobody can log in until someone starts it again, and Porthole cannot."
	p.w.confirm("Shut down "+p.game.Name+"?", text, "Shut down", func() { p.send(mmoadmin.Shutdown{}) })
}
