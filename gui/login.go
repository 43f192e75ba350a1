package gui

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"porthole/auth"
	"porthole/games"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/drive"
	"porthole/internal/plain"
)

// A loginPanel is the right side of a game's tab: the account, and Play.
type loginPanel struct {
	*credentials

	root    kit.Object
	notices *noticeArea
	// lastGame tells how the last game ended. It is below Play, and so out of the keyboard's way to it.
	lastGame *noticeArea
	play     *kit.Button
	whenOpen *kit.Button
	progress *progressCard
	files    *filesRow
	// skipped are the accounts that Play anyway would start.
	skipped []string
	// notBefore is when a server that said "too fast" may be asked again.
	notBefore time.Time
}

func newLoginPanel(w *window, g *games.Game, links kit.Object) *loginPanel {
	p := &loginPanel{credentials: newCredentials(w, g), notices: newNoticeArea(w), lastGame: newNoticeArea(w), progress: newProgressCard()}
	p.play = kit.Hero.New("Play", p.submit)
	p.whenOpen = kit.Plain.New("Play when it opens", func() { p.start(games.Options{WhenOpen: true}) })
	p.files = newFilesRow(w, g, p.notices)
	p.root = kit.Column(12, p.nameRow, p.passwordRow, p.notices.root, p.rememberRow, p.play, p.whenOpen, p.files.root, p.progress.root,
		p.lastGame.root, unencryptedWarning(g), kit.Grow(), links)
	return p
}

func unencryptedWarning(g *games.Game) kit.Object {
	warning := kit.Card(kit.CautionWash, 10, kit.Small.In(kit.Caution).Wrap("Passwords travel to this server unencrypted. Do not use one that you use anywhere else."))
	kit.ShowIf(g.Unencrypted, warning)
	return warning
}

func (p *loginPanel) inSight() bool { return p.w.tabs.current == p.w.tabs.find(p.game.ID) }

func (p *loginPanel) blocked() bool {
	return time.Now().Before(p.notBefore) || p.user() != "" && p.w.pending(p.game.ID, p.user()) != nil
}

func (p *loginPanel) submit() { p.start(games.Options{}) }

func (p *loginPanel) start(options games.Options) {
	if p.blocked() {
		return
	}
	p.notices.clear()
	if field, words := p.missing(); field != nil {
		// Enter in the name is a natural way to reach the password, and no mistake.
		if field == p.name || p.w.Canvas().Focused() != p.name {
			p.notices.say(words)
		}
		p.w.draw()
		p.w.focusOn(field)
		return
	}
	p.conceal()
	p.w.focusOn(p.password) // Play is about to be disabled, and Remember me perhaps hidden
	p.launch(options, p.seat())
}

// outcome takes note of an attempt that has reached its game, or has ended.
func (p *loginPanel) outcome(a *attempt) {
	mine, err := a.user == p.user(), a.state.Err
	if a.state.Stage == games.Ended && a.state.Run != nil {
		return
	}
	if result := a.state.Updated; result != nil {
		p.notices.say(describeUpdate(*result))
		return
	}
	if err == nil && mine {
		p.wipe() // the next person at this computer must not find it
	}
	if err == nil {
		if a.state.Run == nil {
			p.notices.say(a.user+" is signed in. Porthole has no program to start for this server yet.", kit.Plain.New("Choose the program…", p.chooseProgram))
		}
		return
	}
	if refusal, ok := errors.AsType[*auth.Refusal](err); ok && refusal.Wait > 0 {
		p.notBefore = time.Now().Add(refusal.Wait)
		p.w.busyUntil = p.notBefore.Add(2 * time.Second)
	}
	p.tellOfFailure(a)
	if mine && p.inSight() {
		p.w.focusOn(p.password)
	}
}

// tellOfFailure shows how an attempt failed, with the cure as a button where there is one.
func (p *loginPanel) tellOfFailure(a *attempt) {
	err := a.state.Err
	skipped, _ := errors.AsType[*games.SkippedUpdate](err)
	suggestion, _ := errors.AsType[*config.Suggestion](err)
	missing, _ := errors.AsType[*drive.MissingError](err)
	switch {
	case skipped != nil && skipped.Whole && a.user != "":
		p.offerToSkip(a.user, err)
	case suggestion != nil:
		p.notices.clear() // every account that shared the update has failed alike
		p.notices.caution(suggestion.Words, kit.Plain.New(suggestion.Label, func() { p.w.changeGame(p.game.ID, suggestion.Change) }))
	case missing != nil:
		p.notices.clear()
		p.notices.fail("", err, kit.Plain.New("Choose another folder…", func() { p.w.editGame(p.game.ID) }))
		p.files.refresh(false)
	default:
		p.notices.fail(p.about(a), err)
	}
}

// about begins a notice with its account, unless that is the one in the form.
func (p *loginPanel) about(a *attempt) string {
	if a.user == "" || a.user == p.user() {
		return ""
	}
	return a.label() + ": "
}

// offerToSkip says it once for all the accounts that shared the update.
func (p *loginPanel) offerToSkip(user string, err error) {
	if p.skipped = append(p.skipped, user); len(p.skipped) > 1 {
		return
	}
	p.notices.fail("", err, kit.Plain.New("Play anyway", func() {
		if options := (games.Options{NoUpdate: true}); slices.Equal(p.skipped, []string{p.user()}) {
			p.start(options)
		} else {
			p.playTogether(p.skipped, options)
		}
	}))
}

// playTogether plays remembered accounts with one update. Any that has no saved login is asked for it.
func (p *loginPanel) playTogether(users []string, options games.Options) {
	var seats []games.Seat
	for _, user := range users {
		if p.w.pending(p.game.ID, user) == nil {
			seats = append(seats, games.Seat{User: user})
		}
	}
	if seats != nil && !time.Now().Before(p.notBefore) {
		p.launch(options, seats...)
	}
}

func (p *loginPanel) launch(options games.Options, seats ...games.Seat) {
	p.notices.clear()
	p.lastGame.clear()
	p.skipped = nil
	p.files.offerOfficial(options, func(options games.Options) { p.w.play(p.game, options, seats...) })
}

func (p *loginPanel) chooseProgram() {
	p.w.choosePath(false, func(path string) {
		p.w.changeGame(p.game.ID, func(entry *config.Game) { entry.Command = config.Words{List: []string{path}} })
	})
}

func (p *loginPanel) draw() {
	w := p.w
	w.attempts = slices.DeleteFunc(w.attempts, func(a *attempt) bool { return a.game.ID == p.game.ID && a.state.Stage == games.Ended })
	p.credentials.draw()
	label := "Play"
	if wait := time.Until(p.notBefore); wait > 0 {
		label = "Play in " + plain.Span(max(wait, time.Second))
	}
	p.play.SetText(label)
	p.play.SetEnabled(!p.blocked())
	busy := cmp.Or(w.pending(p.game.ID, p.user()), w.pending(p.game.ID, ""))
	p.progress.draw(busy)
	open := w.launcher.Board(p.game).View().Summary().Open
	kit.ShowIf(open != nil && !*open && !p.blocked(), p.whenOpen)
	kit.ShowIf(busy == nil && (p.game.Files != nil || p.game.FilesNote != ""), p.files.root)
}
