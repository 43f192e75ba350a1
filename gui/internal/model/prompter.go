package model

import (
	"context"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/internal/notice"
	"porthole/internal/clock"
	"porthole/internal/text/plain"
)

// An asker puts one account's questions to the player. Its methods block.
type asker struct {
	state *state
	game  *games.Game
	user  string
}

// Password implements games.Player.
func (a asker) Password(ctx context.Context, reason string) (string, error) {
	return a.awaitText(ctx, Question{Kind: AskPassword, Reason: reason})
}

// Passphrase implements games.Player.
func (a asker) Passphrase(ctx context.Context, again bool) (string, error) {
	return a.awaitText(ctx, Question{Kind: AskPassphrase, WasWrong: again})
}

// Code implements games.Player.
func (a asker) Code(ctx context.Context, request auth.CodeRequest) (string, error) {
	return a.awaitText(ctx, Question{Kind: AskCode, Code: request})
}

// Notice implements games.Player.
func (a asker) Notice(ctx context.Context, refusal *auth.Refusal) error {
	_, err := a.awaitText(ctx, Question{Kind: AskToConfirmEmail, Refusal: *refusal})
	return err
}

// Confirm implements games.Player.
func (a asker) Confirm(ctx context.Context, words games.Question) (bool, error) {
	answer, err := a.await(ctx, Question{Kind: AskYesOrNo, Words: words})
	return answer.Choice == Yes, err
}

// Browse implements auth.Browser.
func (a asker) Browse(ctx context.Context, address string) {
	Desktop{a.state}.OpenOwnPage(address)
	_, _ = a.await(ctx, Question{Kind: AskToVisitPage, Address: address}) // any answer is the player giving up
}

// Warn implements games.Player.
func (a asker) Warn(problem error) {
	if !notice.IsProblem(problem) {
		return
	}
	warning := notice.Of(problem)
	warning.Who = a.game.Name
	a.state.change(func() {
		a.state.presence.hasUnreadTrouble = true
		a.state.warnings.Add(warning)
	})
}

// awaitText is await for a question whose "no" cancels the login.
func (a asker) awaitText(ctx context.Context, question Question) (string, error) {
	answer, err := a.await(ctx, question)
	if err == nil && answer.Choice != Yes {
		return "", context.Canceled
	}
	return answer.Text, err
}

func (a asker) await(ctx context.Context, question Question) (Answer, error) {
	for a.wouldInterruptTyping() {
		if err := clock.Sleep(ctx, 100*time.Millisecond); err != nil {
			return Answer{}, err
		}
	}
	a.state.locked(func() { question.About = a.state.about(a.game, a.user) })
	return Questions{a.state}.await(ctx, question)
}

// wouldInterruptTyping reports whether a dialog must wait. One that took the keyboard in mid-word,
// or between a name and a password, would be given a password that was meant for another server.
func (a asker) wouldInterruptTyping() bool {
	pause := 1500 * time.Millisecond
	a.state.locked(func() {
		if a.state.presence.game != a.game.ID {
			pause = time.Minute // meanwhile the activity bar offers the way to the question
		}
	})
	return a.state.window.TypedWithin(pause)
}

// ChooseInstall implements games.InstallChooser.
func (a asker) ChooseInstall(ctx context.Context, g *games.Game, offers []games.Official) (choice games.InstallChoice, err error) {
	answer, err := a.await(ctx, askAboutInstalls(g, offers))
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
