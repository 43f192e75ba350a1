package games

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"porthole/auth"
	"porthole/games/launch"
	"porthole/games/update"
	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/install/bring"
	"porthole/internal/text/plain"
)

// manifestNamer is an update.Source whose logins may name the manifest to follow.
type manifestNamer interface {
	// Resolve returns the name to ask the source for, or why it cannot be followed.
	Resolve(named string) (string, error)
	// Follows reports whether asking for name would give the manifest that is being followed.
	Follows(name, followed string) bool
}

// SkippedUpdate is an update that could not begin. The game may well run without it.
type SkippedUpdate struct {
	error

	// Whole says that every file is as the last update left it.
	Whole bool
}

func (e *SkippedUpdate) Unwrap() error { return e.error }

// Update installs, updates or repairs a game without playing it, and returns at once.
func (l *Launcher) Update(g *Game, options Options, player Player) *Play {
	p := l.newPlay(g, options, Seat{Player: player})
	p.run(func(ctx context.Context) State {
		if g := p.game; g.Files == nil {
			reason := cmp.Or(g.FilesNote, "It has no address for the game's files")
			return State{Err: auth.Invalid("Porthole does not update " + g.Name + ". " + reason)}
		}
		result, err := p.update(ctx, nil, p.report)
		if err != nil {
			return State{Err: err}
		}
		return State{Updated: &result}
	})
	return p
}

// Uninstall deletes the files that updates put in a game's folder, and returns how many.
func (l *Launcher) Uninstall(ctx context.Context, g *Game) (removed int, err error) {
	return l.jobFor(g).Uninstall(ctx)
}

// jobFor returns the job by which anything in a game's folder is changed.
func (l *Launcher) jobFor(g *Game) update.Job {
	return update.Job{
		Dir:    g.Dir,
		System: string(g.Platform),
		Source: g.Files,
		Client: g.Client,
		Limit:  l.limit,

		Programs:     g.onDisk().Programs(),
		IsKnownToRun: func() bool { return l.hasRunIn(g) },
	}
}

func (p *Play) update(ctx context.Context, manifest *string, report func(State)) (update.Result, error) {
	g, drives := p.game, p.launcher.drives()
	if err := drives.Check(g.Dir); err != nil {
		return update.Result{}, err
	}
	defer drives.Note(g.Dir)
	if manifest == nil { // only at a play's first update
		p.bringPlayersFiles(ctx)
	}
	job := p.launcher.jobFor(g)
	job.Manifest = manifest
	job.Repair = p.options.Repair
	job.Seed = p.options.Seed
	job.Report = func(progress update.Progress) { report(State{Stage: Updating, Progress: progress}) }
	result, err := job.Run(ctx)
	if _, noManifest := errors.AsType[*update.ManifestError](err); noManifest || errors.Is(err, update.ErrRunning) {
		err = &SkippedUpdate{error: err, Whole: update.IsWhole(g.Dir)}
	}
	if result.Behind != "" {
		const words = "the game's site does not have %s right now, so the copy that is here stays, and may be too old. " +
			"Porthole asks for it again at each update"
		p.seat.Player.Warn(fault.Behind.Errorf(words, plain.Line(result.Behind)))
	}
	return result, err
}

// bringPlayersFiles comes before the update, because a game that has been installed is offered no other copy again.
func (p *Play) bringPlayersFiles(ctx context.Context) {
	if p.options.Seed == "" {
		return
	}
	installs := bring.Installs{From: p.options.Seed, To: p.game.Dir, IgnoreCase: p.game.onDisk().IgnoresCase()}
	err := installs.Copy(ctx, p.game.PlayersFiles)
	if err != nil && ctx.Err() == nil {
		p.seat.Player.Warn(fault.NotBrought.Errorf("some of your own files were not copied, and are still in %s: %w", p.options.Seed, err))
	}
}

func (p *Play) shouldUpdate() bool { return p.game.Files != nil && !p.options.NoUpdate }

// followManifest checks the game against the manifest that its login named, if that is another one.
func (p *Play) followManifest(ctx context.Context, named string) error {
	namer, ok := p.game.Files.(manifestNamer)
	if !ok {
		return nil
	}
	name, err := namer.Resolve(named)
	if err != nil {
		p.seat.Player.Warn(err)
		return nil
	}
	followed := update.Inspect(p.game.Dir).Manifest
	if namer.Follows(name, followed) {
		name = followed
	}
	update.Expect(p.game.Dir, name)
	if name == followed || !p.shouldUpdate() {
		return nil
	}
	_, err = p.update(ctx, &name, p.report)
	return err
}

// hasRunIn reports whether this home has a game running in g's folder, from g's tab or from another.
func (l *Launcher) hasRunIn(g *Game) bool {
	return slices.ContainsFunc(l.Runs.Running(), func(run *launch.Run) bool {
		if run.Dir == "" { // an older Porthole started it
			return run.Game == g.ID
		}
		return disk.AreSame(run.Dir, g.Dir)
	})
}

// A sharedUpdate is the one update of several plays. It goes on for as long as any of them wants it.
type sharedUpdate struct {
	start  func()
	cancel context.CancelFunc
	done   chan struct{}
	err    error

	mu sync.Mutex
	// waiting has a key for each play that has not left. The value is true while the play is inside await.
	// Progress goes only to those, so that a play's states never come from two goroutines at once.
	waiting map[*Play]bool
	started bool
}

func newSharedUpdate(plays []*Play) *sharedUpdate {
	s := &sharedUpdate{done: make(chan struct{}), waiting: map[*Play]bool{}}
	for _, p := range plays {
		s.waiting[p] = false
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.cancel = cancel
	s.start = sync.OnceFunc(func() {
		s.started = true
		go func() {
			defer close(s.done)
			if first := plays[0]; first.shouldUpdate() {
				// Most days there is nothing to download, and then the login follows the manifest at once.
				first.game.Client.OpenEarly(ctx, first.game.Origin)
				_, s.err = first.update(ctx, nil, s.report)
			}
		}()
	})
	return s
}

func (s *sharedUpdate) report(state State) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for p, awaits := range s.waiting {
		if awaits {
			p.report(state)
		}
	}
}

func (s *sharedUpdate) setWaiting(p *Play, waiting bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.waiting[p] = waiting
}

// await starts the update unless another play has, and waits for it to end.
func (s *sharedUpdate) await(ctx context.Context, p *Play) error {
	s.setWaiting(p, true)
	defer s.setWaiting(p, false)
	s.start()
	select {
	case <-s.done:
		return s.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// leave says that a play has no more use for the update. The last to leave cancels it,
// and waits until it has unlocked the game's folder.
func (s *sharedUpdate) leave(p *Play) {
	s.mu.Lock()
	delete(s.waiting, p)
	last := len(s.waiting) == 0
	s.mu.Unlock()
	if last {
		s.cancel()
		if s.started {
			<-s.done
		}
	}
}
