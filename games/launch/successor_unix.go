//go:build unix

package launch

import (
	"os"
	"slices"
	"time"

	"porthole/internal/procs"
)

const (
	// A forked copy of the wrapper may be about to start the game, or may be a helper that never will.
	// The keeper waits for it until startWait after the run began, and in any case for forkWait.
	startWait = 10 * time.Second
	forkWait  = time.Second
	lookEvery = 30 * time.Millisecond
	// eagerWatch is how long the keeper looks for the game behind a wrapper without any sign of it.
	eagerWatch = time.Second
	// longestWatch bounds the watch for a game that its wrapper is slow to start.
	longestWatch = time.Minute
)

// watchForGame notes when the game has started behind its wrapper, and then stops looking.
// No system tells an ordinary user of a descendant's exec. Most wrappers start their game at once, and
// after eagerWatch the keeper looks only when there has been output, as there is when a game starts.
func (p *process) watchForGame() {
	pause := time.Millisecond
	for p.seen.Load() == 0 && time.Since(p.started) < longestWatch {
		family := procs.Family(os.Getpid())
		if i := slices.IndexFunc(family, p.isGame); i >= 0 {
			p.seen.CompareAndSwap(0, int64(family[i].PID))
			return
		}
		time.Sleep(pause)
		pause = min(2*pause, time.Second/2)
		if time.Since(p.started) > eagerWatch {
			<-p.wrote
		}
	}
}

func (p *process) noteOutput() {
	select {
	case p.wrote <- struct{}{}:
	default:
	}
}

// successor returns the process that stands for the game now that the last one has ended, or zero
// if the game is over. That is the game itself or, until that has been seen, a further wrapper.
// Whatever else is left, such as a browser or Wine's server, does not count.
func (p *process) successor() int {
	giveUp := time.Now().Add(max(startWait-time.Since(p.started), forkWait))
	for looks := 1; ; looks++ {
		// This is read before the processes are listed, since watchForGame may see a game that starts in between.
		notSeenYet := p.seen.Load() == 0
		family := procs.Family(os.Getpid())
		if i := slices.IndexFunc(family, p.isGame); i >= 0 {
			p.seen.Store(int64(family[i].PID))
			return p.outermost(family[i], family)
		}
		if i := slices.IndexFunc(family, p.isWrapper); i >= 0 && notSeenYet {
			return p.outermost(family[i], family)
		}
		mayStartGame := notSeenYet && slices.ContainsFunc(family, p.hasGameAsArgument)
		// A process that forks and ends during one look can be missed, so the first look is never the last.
		lookAgain := looks == 1 || slices.ContainsFunc(family, isExecuting) || mayStartGame
		if !lookAgain || time.Now().After(giveUp) {
			return 0
		}
		time.Sleep(lookEvery)
	}
}

// isGame reports whether a process has executed the game's program.
func (p *process) isGame(member procs.Process) bool {
	if member.Forked {
		return false
	}
	if int64(member.PID) == p.seen.Load() {
		return !member.Ended || member.Parent == os.Getpid()
	}
	if member.Ended {
		// Of a process that has ended, the system keeps only the exit status and the first bytes of the name.
		const kept = 15
		named := func(program []string) bool {
			name := fileName(program[0])
			return member.Name[:min(len(member.Name), kept)] == name[:min(len(name), kept)]
		}
		return member.Parent == os.Getpid() && slices.ContainsFunc(p.matcher.programs, named)
	}
	return p.matcher.find(member.Args) >= 0 && !p.hasGameAsArgument(member)
}

// hasGameAsArgument reports whether a process has the game among its arguments, and is not the game itself.
// A game that is a script is the second word of its own command line, after the interpreter, so that does not count.
func (p *process) hasGameAsArgument(member procs.Process) bool {
	at := p.matcher.find(member.Args)
	return at > 1 || at == 1 && readScript(p.matcher.path(member.Args[at])) == ""
}

// isWrapper reports whether a process is a program that was started to run the game, as mono or a second script is.
func (p *process) isWrapper(member procs.Process) bool {
	return !member.Forked && p.hasGameAsArgument(member)
}

// isExecuting reports whether a process is in the middle of an exec, during which it has no command line.
func isExecuting(member procs.Process) bool { return member.Args == nil && !member.Ended }

// outermost returns the wrapper that is waiting for a process, if there is one, because only
// that can pass on the exit status.
func (p *process) outermost(member procs.Process, family []procs.Process) int {
	for _, other := range family {
		if other.PID == member.Parent && p.matcher.find(other.Args) >= 0 {
			return p.outermost(other, family)
		}
	}
	return member.PID
}
