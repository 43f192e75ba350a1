package procs

import (
	"bytes"
	"errors"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// The places of the fields in /proc/PID/stat, counted from the one after the name.
const (
	stateField  = 0
	parentField = 1
	flagsField  = 6
	startField  = 19
)

// forkedFlag is the kernel's PF_FORKNOEXEC.
const forkedFlag = 0x40

// Find returns a process, and whether there is one with that id.
func Find(pid int) (Process, bool) {
	dir := "/proc/" + strconv.Itoa(pid)
	// The flags are read before the command line. The other way round, a process that executes
	// something in between would seem to have executed its parent's command line.
	stat, err := os.ReadFile(dir + "/stat")
	nameStart, nameEnd := bytes.IndexByte(stat, '('), bytes.LastIndexByte(stat, ')')
	fields := strings.Fields(string(stat[nameEnd+1:]))
	if err != nil || nameStart < 0 || nameEnd < nameStart || len(fields) <= flagsField {
		return Process{}, false
	}
	parent, _ := strconv.Atoi(fields[parentField])
	flags, _ := strconv.ParseUint(fields[flagsField], 10, 64)
	p := Process{
		PID:    pid,
		Parent: parent,
		Name:   string(stat[nameStart+1 : nameEnd]),
		Forked: flags&forkedFlag != 0,
		Ended:  fields[stateField] == "Z",
	}
	if command, _ := os.ReadFile(dir + "/cmdline"); len(command) > 0 {
		p.Args = strings.Split(strings.TrimSuffix(string(command), "\x00"), "\x00")
	}
	return p, true
}

// StartedBy reports whether a process is running, and had started by some time. An id that was
// written down at that time is then still this process's, and has not gone to a later one.
func StartedBy(pid int, then time.Time) bool {
	const ticksInASecond = 100 // USER_HZ, on every architecture
	stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	var sinceBoot unix.Timespec
	if err := unix.ClockGettime(unix.CLOCK_BOOTTIME, &sinceBoot); err != nil || len(fields) <= startField || fields[stateField] == "Z" {
		return false
	}
	ticks, _ := strconv.ParseInt(fields[startField], 10, 64)
	age := time.Duration(sinceBoot.Nano()) - time.Duration(ticks)*(time.Second/ticksInASecond)
	return age+time.Second >= time.Since(then) // the second allows for a file system's coarse times
}

// All returns every process that this one can see.
func All() []Process {
	entries, _ := os.ReadDir("/proc")
	var found []Process
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			if p, ok := Find(pid); ok {
				found = append(found, p)
			}
		}
	}
	return found
}

// Family returns every descendant of a process. That process must have made itself a subreaper,
// because Linux otherwise gives a descendant whose parent has ended to init, and it is not found.
func Family(head int) []Process {
	children := map[int][]Process{}
	for _, p := range All() {
		children[p.Parent] = append(children[p.Parent], p)
	}
	family := children[head]
	delete(children, head)
	for i := 0; i < len(family); i++ {
		family = append(family, children[family[i].PID]...)
		delete(children, family[i].PID)
	}
	return family
}

// AwaitExit sleeps until a process has ended, which need not be a child of this one. Linux can do so from 5.3 on.
func AwaitExit(pid int) error {
	process, err := unix.PidfdOpen(pid, 0)
	if err != nil {
		return err
	}
	defer unix.Close(process)
	for {
		_, err := unix.Poll([]unix.PollFd{{Fd: int32(process), Events: unix.POLLIN}}, -1)
		if !errors.Is(err, unix.EINTR) {
			return err
		}
	}
}
