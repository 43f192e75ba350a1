package gui

import (
	"context"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/plain"
	"porthole/internal/web"
)

// An asker puts one account's questions in dialogs. Its methods run off Fyne's goroutine.
type asker struct {
	w    *window
	game *games.Game
	user string
}

// label is the account's nickname, or else its name.
func (a asker) label() string {
	account, _ := a.w.accounts.Find(a.game.ID, a.user)
	return account.Label()
}

func (a asker) about() string {
	if label := a.label(); label != a.user {
		return label + " (" + a.user + ") · " + a.game.Name
	}
	return a.user + " · " + a.game.Name
}

// ask is await for a question whose "no" cancels the login.
func (a asker) ask(ctx context.Context, build func() (*dialog, *kit.Field)) (string, error) {
	text, yes, err := a.await(ctx, build)
	if err == nil && !yes {
		return "", context.Canceled
	}
	return text, err
}

// Password implements games.Player.
func (a asker) Password(ctx context.Context, reason string) (string, error) {
	return a.ask(ctx, func() (*dialog, *kit.Field) {
		field, why := kit.NewPassword("Password"), kit.Body.Wrap("")
		why.Set(reason)
		return &dialog{title: "Type your password", about: a.about(), body: []kit.Object{why, field}, yes: "Log in", no: "Cancel"}, field
	})
}

// Code implements games.Player.
func (a asker) Code(ctx context.Context, r auth.CodeRequest) (string, error) {
	return a.ask(ctx, func() (*dialog, *kit.Field) {
		field := kit.NewField("Code", "")
		d := &dialog{title: "Enter your code", about: a.about(), yes: "Continue", no: "Cancel"}
		if r.Agreement != "" {
			d.title, d.yes, d.width = "Read the agreement", "Agree", 620
			d.body = append(d.body, kit.Sized(0, 230, kit.Card(kit.Page, 2, kit.Scroll(kit.Pad(10, 12, kit.Body.Wrap(r.Agreement))))))
		}
		if r.Wrong {
			d.body = append(d.body, kit.Card(kit.BadWash, 10, kit.Body.In(kit.Bad).Wrap("That code was wrong or too old. Try a new one.")))
		}
		d.body = append(d.body, kit.Body.Wrap(r.Message), field)
		return d, field
	})
}

// Notice implements games.Player.
func (a asker) Notice(ctx context.Context, notice *auth.Refusal) error {
	_, err := a.ask(ctx, func() (*dialog, *kit.Field) {
		d := &dialog{title: "Check your email", about: a.about(), yes: "Try again", no: "Cancel", body: []kit.Object{
			kit.Body.Wrap(notice.Message),
			kit.Card(kit.AccentWash, 12, kit.Body.Wrap("1. Open the email and click its link.\n2. Come back here and press Try again.")),
		}}
		if notice.Kind == auth.NewLocation {
			d.title = "Confirm this new location"
		}
		if notice.Link != "" {
			d.body = append(d.body, kit.Row(0, a.w.link("What is this?", notice.Link)))
		}
		return d, nil
	})
	return err
}

// Confirm implements games.Player.
func (a asker) Confirm(ctx context.Context, q games.Question) (bool, error) {
	_, yes, err := a.await(ctx, func() (*dialog, *kit.Field) {
		body := []kit.Object{kit.Body.Wrap(plain.Text(q.Text))}
		return &dialog{title: q.Title, about: a.about(), body: body, yes: q.Yes, no: q.No, risky: q.Risky}, nil
	})
	return yes, err
}

// Warn implements games.Player.
func (a asker) Warn(problem error) {
	a.w.do(func() {
		a.w.troubled = a.w.troubled || problem != nil
		a.w.banner.warn(problem)
	})
}

// awaitPause returns when a dialog may take the keyboard. One that took it in mid-word, or
// between a name and a password, would be given a password meant for another server.
func (a asker) awaitPause(ctx context.Context) error {
	for {
		pause := 1500 * time.Millisecond
		if *a.w.tabs.shown.Load() != a.game.ID {
			pause = time.Minute // the activity bar offers the way to it
		}
		if !kit.TypedWithin(pause) {
			return nil
		}
		if err := web.Sleep(ctx, 100*time.Millisecond); err != nil {
			return err
		}
	}
}

// await shows a dialog, and blocks until the answer. When ctx ends first, the dialog goes away.
// build returns the field, if any, whose text is the answer.
func (a asker) await(ctx context.Context, build func() (*dialog, *kit.Field)) (text string, yes bool, err error) {
	if err := a.awaitPause(ctx); err != nil {
		return "", false, err
	}
	type answer struct {
		text string
		yes  bool
	}
	answered := make(chan answer, 1)
	var d *dialog
	a.w.do(func() {
		var field *kit.Field
		d, field = build()
		d.done = func(yes bool) { answered <- answer{"", yes} }
		if field != nil {
			d.ready = func() bool { return field.Text != "" }
			d.done = func(yes bool) { answered <- answer{field.Text, yes} }
		}
		a.w.present(d)
	})
	select {
	case got := <-answered:
		return got.text, got.yes, nil
	case <-ctx.Done():
		a.w.do(func() { d.close(false) })
		return "", false, ctx.Err()
	}
}
