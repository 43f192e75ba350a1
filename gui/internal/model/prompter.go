package model

import (
	"context"
	"errors"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/internal/clock"
	"porthole/internal/text/plain"
)

// A prompter puts one account's questions to the player. Its methods block.
type prompter struct {
	loop      *loop
	accounts  *Accounts
	banner    *Banner
	desktop   *Desktop
	presence  *Presence
	questions *Questions

	game *games.Game
	user string
}

// about returns a prompter for a game's user, or with "" for the game itself.
func (p prompter) about(g *games.Game, user string) prompter {
	p.game = g
	p.user = user
	return p
}

// who names the account and its game in full, for a dialog or the banner. It needs the lock held.
func (p prompter) who() string {
	return plain.Join(" · ", p.accounts.books[p.game.ID].Account(p.user).Full(), p.game.Name)
}

// Password implements games.Player.
func (p prompter) Password(ctx context.Context, reason string) (string, error) {
	return p.awaitText(ctx, Question{Kind: AskPassword, Reason: reason})
}

// KeyringIsLocked implements games.KeyringAsker. It ends the login, which has sent nothing yet, and that login's notice offers Try again.
func (prompter) KeyringIsLocked(_ context.Context, problem error) (tryAgain bool, err error) {
	return false, problem
}

// Passphrase implements games.Player.
func (p prompter) Passphrase(ctx context.Context, again bool) (string, error) {
	return p.awaitText(ctx, Question{Kind: AskPassphrase, WasWrong: again})
}

// Code implements games.Player.
func (p prompter) Code(ctx context.Context, request auth.CodeRequest) (string, error) {
	return p.awaitText(ctx, Question{Kind: AskCode, Code: request})
}

// Notice implements games.Player.
func (p prompter) Notice(ctx context.Context, refusal *auth.Refusal) error {
	_, err := p.awaitText(ctx, Question{Kind: AskToConfirmEmail, Refusal: *refusal})
	return err
}

// Confirm implements games.Player.
func (p prompter) Confirm(ctx context.Context, words games.Question) (bool, error) {
	answer, err := p.await(ctx, Question{Kind: AskYesOrNo, Words: words})
	return answer.Choice == Yes, err
}

// Browse implements auth.Browser.
func (p prompter) Browse(ctx context.Context, address string) {
	p.desktop.OpenOwnPage(address)
	_, _ = p.await(ctx, Question{Kind: AskToVisitPage, Address: address}) // any answer is the player giving up
}

// Warn implements games.Player.
func (p prompter) Warn(problem error) {
	if !notice.IsProblem(problem) {
		return
	}
	warning := notice.Of(problem)
	warning.Who = p.game.Name
	p.loop.change(func() {
		if _, isNotSaved := errors.AsType[*games.NotSaved](problem); isNotSaved {
			warning.Who = p.who()
			warning.Game = p.game.ID
			warning.Users = []string{p.user}
		}
		p.presence.setTrouble(true)
		p.banner.add(warning)
	})
}

// awaitText is await for a question whose "no" cancels the login.
func (p prompter) awaitText(ctx context.Context, question Question) (string, error) {
	answer, err := p.await(ctx, question)
	if err == nil && answer.Choice != Yes {
		return "", context.Canceled
	}
	return answer.Text, err
}

func (p prompter) await(ctx context.Context, question Question) (Answer, error) {
	for p.wouldInterruptTyping() {
		if err := clock.Sleep(ctx, 100*time.Millisecond); err != nil {
			return Answer{}, err
		}
	}
	p.loop.locked(func() { question.About = p.who() })
	return p.questions.await(ctx, question)
}

// wouldInterruptTyping reports whether a dialog must wait. One that took the keyboard in mid-word,
// or between a name and a password, would be given a password that was meant for another server.
func (p prompter) wouldInterruptTyping() bool {
	pause := 1500 * time.Millisecond
	p.loop.locked(func() {
		if !p.presence.isOnTabOf(p.game) {
			pause = time.Minute // meanwhile the activity bar offers the way to the question
		}
	})
	return p.loop.window.TypedWithin(pause)
}

// ChooseInstall implements games.InstallChooser.
func (p prompter) ChooseInstall(ctx context.Context, g *games.Game, offers []games.Official) (choice games.InstallChoice, err error) {
	answer, err := p.await(ctx, askAboutInstalls(g, offers))
	switch {
	case err != nil:
	case answer.Choice == No:
		err = context.Canceled
	case answer.Choice != Alternative:
		choice.Accept = &offers[answer.Index]
	case offers[answer.Index].Writable: // otherwise copying is what the player has turned down
		choice.CopyFrom = &offers[answer.Index]
	}
	return choice, err
}

func askAboutInstalls(g *games.Game, offers []games.Official) Question {
	question := Question{Kind: AskYesOrNo, Words: offers[0].Question(g)}
	if g.Files != nil && offers[0].Writable {
		question.Alternative = "Make a separate copy instead, with my own files"
	} else if g.Files != nil {
		question.Alternative = "Download a separate copy instead"
	}
	if len(offers) > 1 {
		question.Kind = AskToChoose
		question.Words = games.Question{
			Title: "Which copy do you play?",
			Text:  "The game is installed in several places. To choose again later, empty Folder in Game settings.",
			Yes:   "Use this one",
			No:    "Cancel",
		}
		for _, offer := range offers {
			question.Options = append(question.Options, Option{Title: offer.Installer(), Detail: plain.Line(offer.Dir)})
		}
	}
	return question
}
