package model

import (
	"context"
	"sync"
)

// A loop is how a subject's work reaches the window: the lock, the goroutines and the word of a change.
// It holds nothing that a snapshot shows.
type loop struct {
	window Window
	// afterChange runs at the end of each change, with the lock held.
	afterChange func()
	changes     chan struct{}
	earlyTicks  chan struct{}

	// mu is the lock of every subject's state. It is never held while waiting for a disk, a server or the player.
	mu     sync.Mutex
	lastID int

	life    context.Context
	endLife context.CancelFunc
	// working counts the goroutines that Close waits for.
	working sync.WaitGroup
	// starting keeps work from beginning after stop. It is apart from mu, so that work can begin with or without that.
	starting sync.Mutex
	// lastInOrder is closed when the last work given to startInOrder has finished.
	lastInOrder chan struct{}
}

func newLoop() *loop {
	l := &loop{changes: make(chan struct{}, 1), earlyTicks: make(chan struct{}, 1), lastInOrder: make(chan struct{})}
	close(l.lastInOrder)
	l.life, l.endLife = context.WithCancel(context.Background())
	return l
}

// change runs edit with the lock held, and tells the window that there is a new snapshot.
func (l *loop) change(edit func()) {
	l.locked(func() {
		edit()
		l.afterChange()
	})
	l.announce()
}

// locked runs use with the lock held, for what does not show in a snapshot.
func (l *loop) locked(use func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	use()
}

// newID needs the lock held.
func (l *loop) newID() int {
	l.lastID++
	return l.lastID
}

func (l *loop) announce() { nudge(l.changes) }

func (l *loop) tickEarly() { nudge(l.earlyTicks) }

// nudge leaves a value in a channel that has room for one, unless one is there already.
func nudge(channel chan<- struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}

// start runs work on a goroutine that Close waits for. After stop it does nothing.
func (l *loop) start(work func()) {
	l.starting.Lock()
	defer l.starting.Unlock()
	if l.life.Err() == nil {
		l.working.Go(work)
	}
}

// startInOrder is start for work that must wait for all that was started in order before it,
// such as two saves of one setting.
func (l *loop) startInOrder(work func()) {
	l.starting.Lock()
	defer l.starting.Unlock()
	if l.life.Err() != nil {
		return
	}
	previous, finished := l.lastInOrder, make(chan struct{})
	l.lastInOrder = finished
	l.working.Go(func() {
		defer close(finished)
		<-previous
		work()
	})
}

func (l *loop) stop() {
	l.starting.Lock()
	defer l.starting.Unlock()
	l.endLife()
}

// reply gives an action's result to its caller, on the window's goroutine.
func (l *loop) reply(done func(error), err error) {
	l.window.Deliver(func() { done(err) })
}
