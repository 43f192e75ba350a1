package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"porthole/auth"
	"porthole/auth/accounts"
	"porthole/games"
	"porthole/games/update"
	"porthole/internal/fault"
	"porthole/internal/text/plain"
)

// A player is the terminal as one account's games.Player.
type player struct {
	*terminal

	game *games.Game
	// name is what to call the account. It includes the user name, so that it is plain whose password is asked for.
	name string
	// remember says that the account is remembered, or is to be.
	remember bool
	// label begins each line when several accounts share the terminal.
	label string
	last  games.State
}

// Password implements games.Player.
func (p *player) Password(ctx context.Context, reason string) (string, error) {
	return p.askSecret(ctx, fmt.Sprintf("%s\nPassword for %s:", reason, p.name))
}

// KeyringIsLocked implements games.KeyringAsker. Without a terminal nobody can say when it has been unlocked.
func (p *player) KeyringIsLocked(ctx context.Context, problem error) (tryAgain bool, err error) {
	if !p.interactive {
		return false, nil
	}
	return p.Confirm(ctx, games.Question{
		Text: p.label + plain.Sentence(problem.Error()) + " Unlock it, or say no to type the password.",
		Yes:  "Try again",
	})
}

// Warn implements games.Player. On a terminal it offers to save what a locked keyring has not taken.
func (p *player) Warn(problem error) {
	p.terminal.Warn(problem)
	notSaved, isNotSaved := errors.AsType[*games.NotSaved](problem)
	if !isNotSaved || !p.interactive {
		return
	}
	for errors.Is(problem, accounts.ErrKeyringLocked) {
		question := games.Question{Text: "The password of " + p.name + " can be saved once the keyring is unlocked.", Yes: "Try again"}
		if yes, _ := p.Confirm(p.life, question); !yes { // a cancel is a no
			return
		}
		problem = notSaved.Retry()
		p.reportFailure(p.label, problem)
	}
	if problem == nil {
		p.say("The password of %s is saved.", p.name)
	}
}

// Code implements games.Player.
func (p *player) Code(ctx context.Context, r auth.CodeRequest) (string, error) {
	message := r.Message
	if r.Wrong {
		message = "That code was wrong or has expired. " + message
	} else if r.Agreement != "" {
		message = r.Agreement + "\n\n" + message
	}
	return p.askSecret(ctx, fmt.Sprintf("%s\nCode for %s:", message, p.name))
}

// Notice implements games.Player. Without a terminal nobody can press Enter to try again, so the
// notice is returned as a refusal, with advice on what to do.
func (p *player) Notice(ctx context.Context, notice *auth.Refusal) error {
	if !p.interactive {
		told := *notice
		if _, approvesToken := p.game.Flow.(auth.Revoker); approvesToken && !p.remember {
			told.Message += " The email approves only a login that is kept. Use --remember, click the link, then run that again."
		} else {
			told.Message += " Click the link in the email, then run this again."
		}
		return &told
	}
	text := strings.TrimSpace(p.label + notice.Message + "\n" + notice.Link)
	_, err := p.askLine(ctx, text+"\nClick the link in the email, then press Enter to try again.")
	return err
}

// Passphrase implements games.Player.
func (t *terminal) Passphrase(ctx context.Context, again bool) (string, error) {
	if again {
		t.say("That passphrase is not right.")
	}
	return t.askSecret(ctx, "Passphrase of the saved logins:")
}

// Confirm implements games.Player.
func (t *terminal) Confirm(ctx context.Context, q games.Question) (bool, error) {
	text := plain.Join(" ", q.Text, q.Details)
	if !t.interactive {
		return false, fault.WrongInput.New(text + " That needs a yes or a no, and there is no terminal to ask on")
	}
	answer, err := t.askLine(ctx, fmt.Sprintf("%s\n%s? [y/N]", text, q.Yes))
	return strings.HasPrefix(strings.ToLower(strings.TrimSpace(answer)), "y"), err
}

// Changed implements games.Player.
func (p *player) Changed(s games.State) {
	switch s.Stage {
	case games.Queued:
		if s.Place != p.last.Place {
			place, wait := s.DescribeQueue(s.Since)
			p.say("%s%s, %s.", p.label, place, wait)
		}
	case games.Updating:
		p.showProgress(s.Progress)
	case games.Running:
		p.printResult("Started %s as %s.", p.game.Name, p.name)
	case games.Ended:
		p.reportEnd(s)
	default:
	}
	p.last = s
}

func (p *player) reportEnd(s games.State) {
	switch s.Ending {
	case games.UpToDate:
		p.printResult("%s is up to date: %s.", p.game.Name, p.describeUpdate(*s.Updated))
	case games.PartlyUpdated:
		p.printResult("%s still waits for %s: %s.", p.game.Name, s.Updated.Behind, p.describeUpdate(*s.Updated))
	case games.SignedIn:
		if p.game.Console == nil {
			p.printResult("Signed in to %s as %s. Set command in config.toml to start a game.", p.game.Name, p.name)
		}
	case games.LeftRunning:
		p.say("%sThe game keeps running.", p.label)
	case games.ClosedAtOnce:
		p.say("%s%s %s%s", p.label, plain.EndedAtOnce, plain.EndedAtOnceAdvice, describeLog(s.LogPath, s.LogTail))
	case games.Failed:
		p.reportFailure(p.label, s.Err)
	default:
	}
}

func (p *player) describeUpdate(result update.Result) string {
	if result.Changed == 0 {
		return plain.Count(result.Files, "file") + " checked"
	}
	return plain.Count(result.Changed, "file") + " installed in " + p.game.Dir
}
