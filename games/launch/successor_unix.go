//go:build unix

package launch

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"porthole/internal/procs"
)

const (
	// quickWrapper is how soon a wrapper ends that only puts the game in the background.
	quickWrapper = 2 * time.Second
	// A copy of the wrapper may be about to start the game, or may be a helper that never will.
	// It is given startPatience from the start of the run, and forkPatience at the least.
	startPatience, forkPatience = 10 * time.Second, time.Second
	lookEvery                   = 30 * time.Millisecond
)

// successor returns the process that stands for the game now that the last one has ended, or zero
// if the game is over. That is one whose command line names the game's program: the game itself,
// or a further wrapper. Whatever else is left, such as a browser or Wine's server, does not count.
func (p *process) successor(onlyForked bool) int {
	giveUp := time.Now().Add(max(startPatience-time.Since(p.started), forkPatience))
	for looks := 1; ; looks++ {
		family := procs.Family()
		if i := slices.IndexFunc(family, p.runsGame); i >= 0 {
			return p.outermost(family[i], family)
		}
		// A process that forks and ends during one look can be missed, so it takes two to find nothing.
		waiting := looks == 1 || slices.ContainsFunc(family, p.mayStartGame)
		if !waiting || time.Now().After(giveUp) {
			if onlyForked {
				return firstOrphan(family)
			}
			return 0
		}
		time.Sleep(lookEvery)
	}
}

func (p *process) runsGame(member procs.Process) bool {
	if member.Ended {
		// A game that ended before it was seen has only its name left, and its exit status to give.
		named := func(program []string) bool { return hasName(member, program[0]) }
		return !member.Forked && member.Parent == os.Getpid() && slices.ContainsFunc(p.programs, named)
	}
	return !member.Forked && programAt(member.Args, p.programs) >= 0
}

// mayStartGame reports whether a process is a copy of a wrapper, and not of the game.
func (p *process) mayStartGame(member procs.Process) bool {
	if member.Args == nil {
		return !member.Ended // it is in the middle of executing a program
	}
	at := programAt(member.Args, p.programs)
	return at > 1 || at == 1 && !isScript(member.Args[at])
}

// outermost returns the wrapper that is waiting for a process, if there is one, because only
// that can pass on the exit status.
func (p *process) outermost(member procs.Process, family []procs.Process) int {
	for _, other := range family {
		if other.PID == member.Parent && programAt(other.Args, p.programs) >= 0 {
			return p.outermost(other, family)
		}
	}
	return member.PID
}

// wrapperOnlyForked reports whether the started process was a shell wrapper that ended at once,
// without waiting for anything or turning into something else. It cannot have run the game, so the
// first thing that it left is the game, even a script that has by now executed another program.
func (p *process) wrapperOnlyForked() bool {
	wrapper := p.command[:max(programAt(p.command, p.programs), 0)]
	if len(wrapper) == 0 || !p.first.Childless || time.Since(p.started) > quickWrapper {
		return false
	}
	if hasName(p.first, p.command[len(wrapper)]) {
		return false
	}
	// An interpreter, such as a bare "sh" or "java -jar", runs the game inside itself.
	isShell := slices.ContainsFunc(wrapper, func(word string) bool { return strings.Contains(word, "$@") || isScript(word) })
	return isShell && slices.ContainsFunc(wrapper, func(word string) bool { return hasName(p.first, word) })
}

func firstOrphan(family []procs.Process) (pid int) {
	for _, member := range family {
		if member.Parent == os.Getpid() && (pid == 0 || member.PID < pid) {
			pid = member.PID
		}
	}
	return pid
}

// hasName reports whether a process last executed the file at path. Only the start of a name is kept.
func hasName(member procs.Process, path string) bool {
	const kept = 15
	name := filepath.Base(path)
	return member.Name[:min(len(member.Name), kept)] == name[:min(len(name), kept)]
}

func isScript(path string) bool {
	if info, err := os.Stat(path); err != nil || info.Size() == 0 { // opening a pipe would wait for ever
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 2))
	return string(head) == "#!"
}
