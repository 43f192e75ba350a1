package console

import (
	"fmt"

	"porthole/auth/mmoadmin"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/notice"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
)

// orderForms are the dialogs in which an operator fills in an order.
type orderForms struct {
	tools   parts.Tools
	session Session
	game    model.Identity
}

// An orderForm is a dialog that stays up until its order passes its check.
type orderForm struct {
	title, verb string
	rows        []kit.Object
	order       func() mmoadmin.Order
	// instead, if set, is called in the place of sending the order.
	instead func()
}

func (f orderForms) show(form orderForm) {
	problems := parts.NewNoticeArea(f.tools, nil)
	d := &dialog.Dialog{
		Title: form.title,
		About: f.game.Name,
		Body:  append([]kit.Object{problems.Root}, form.rows...),
		Yes:   form.verb,
		No:    "Cancel",
		Ready: func() bool {
			err := form.order().Check()
			problems.ShowError(err)
			return err == nil
		},
		OnYes: func() { f.session.Send(form.order()) },
	}
	if form.instead != nil {
		d.OnYes = form.instead
	}
	f.tools.ShowDialog(d)
}

func (f orderForms) createAccount() {
	name := kit.NewField("", "")
	password := kit.NewPassword("")
	f.show(orderForm{
		title: "Create an account",
		verb:  "Create",
		rows:  []kit.Object{kit.Labelled("Name", name), kit.Labelled("Its password", password)},
		order: func() mmoadmin.Order { return mmoadmin.CreateAccount{Name: parts.Typed(name), Password: password.Text} },
	})
}

func (f orderForms) createRealm() {
	name := kit.NewField("", "")
	password := kit.NewPassword("")
	address := kit.NewField("realm.example.org", "")
	port := kit.NewField("8129", "")
	f.show(orderForm{
		title: "Create a realm",
		verb:  "Create",
		rows: []kit.Object{
			kit.Labelled("Name", name),
			kit.Labelled("Its password", password),
			kit.Row(8, kit.Fill(kit.Labelled("Address", address)), kit.Sized(90, 0, kit.Labelled("Port", port))),
		},
		order: func() mmoadmin.Order {
			return mmoadmin.CreateRealm{
				Name:     parts.Typed(name),
				Password: password.Text,
				Address:  parts.Typed(address),
				Port:     parts.Typed(port),
			}
		},
	})
}

func (f orderForms) ban(who string) {
	name := kit.NewField("", who)
	until := kit.NewField("YYYY-MM-DD, or with HH:MM:SS", "")
	reason := kit.NewField("Optional", "")
	ban := func() mmoadmin.Ban {
		return mmoadmin.Ban{Name: parts.Typed(name), Until: parts.Typed(until), Reason: reason.Text}
	}
	f.show(orderForm{
		title: "Ban an account",
		verb:  "Next",
		rows: []kit.Object{
			kit.Labelled("Name", name),
			kit.Labelled("Until, in the server's local time (empty: for ever)", until),
			kit.Labelled("Reason", reason),
		},
		order:   func() mmoadmin.Order { return ban() },
		instead: func() { f.confirmBan(ban()) },
	})
}

func (f orderForms) confirmBan(ban mmoadmin.Ban) {
	text := fmt.Sprintf("%s will be banned from %s %s.", ban.Name, f.game.Name, ban.Length())
	f.tools.ShowDialog(dialog.Confirmation("Ban "+ban.Name+"?", text, "Ban", func() { f.session.Send(ban) }))
}

func (f orderForms) unban(who string) {
	name := kit.NewField("", who)
	reason := kit.NewField("Optional", "")
	f.show(orderForm{
		title: "Unban an account",
		verb:  "Unban",
		rows:  []kit.Object{kit.Labelled("Name", name), kit.Labelled("Reason", reason)},
		order: func() mmoadmin.Order { return mmoadmin.Unban{Name: parts.Typed(name), Reason: reason.Text} },
	})
}

func (f orderForms) level(who string) {
	name := kit.NewField("", who)
	level := kit.NewField("0 to 255", "")
	current := parts.NewNoticeArea(f.tools, nil)
	read := kit.Plain.New("Read its level", func() {
		account := parts.Typed(name)
		f.session.ReadLevel(account, func(found int, err error) {
			current.ShowError(err)
			if err == nil {
				current.Show(notice.Say(fmt.Sprintf("%s has GM level %d.", account, found)))
			}
		})
	})
	f.show(orderForm{
		title: "GM level",
		verb:  "Set",
		rows: []kit.Object{
			kit.Labelled("Name", kit.Row(8, kit.Fill(name), read)),
			current.Root,
			kit.Labelled("New level (this disconnects the player)", level),
		},
		order: func() mmoadmin.Order { return mmoadmin.SetLevel{Name: parts.Typed(name), Level: parts.Typed(level)} },
	})
}

func (f orderForms) shutDown() {
	text := "The login server at " + f.game.Origin + " will stop. Nobody can log in until someone starts it again, and Porthole cannot."
	shutDown := func() { f.session.Send(mmoadmin.Shutdown{}) }
	f.tools.ShowDialog(dialog.Confirmation("Shut down "+f.game.Name+"?", text, "Shut down", shutDown))
}
