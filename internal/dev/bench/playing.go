//go:build linux

package main

import (
	"fmt"
	"os/exec"
	"slices"
	"time"

	"porthole/games/launch"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/xdesk"
)

// playing measures what the window and the keeper cost while a game runs. The game is silent, since a keeper must wake for each line.
func (b *bench) playing() {
	// This takes in the minute at which the time played is drawn again, and two refreshes of the feeds.
	const seconds = 65
	box := sandbox.Start()
	defer box.Close()
	d := b.newDesk(box)
	defer d.Close()
	d.setCommand("sh", "-c", `echo >"$0"; exec sleep 600`, d.started)
	shareOfACore := func(window *exec.Cmd) float64 {
		before := processorTicks(window)
		time.Sleep(seconds * time.Second)
		return (processorTicks(window) - before) / seconds
	}

	var idle, wakings float64
	playing := d.withWindow("bin/porthole", func(window *exec.Cmd, _ time.Duration) float64 {
		idle = shareOfACore(window)
		d.pressPlay()
		run := launch.Registry{State: d.home.State}.Running()[0]
		defer func() { check(run.Stop()) }()
		before := xdesk.Wakings(run.Keeper)
		share := shareOfACore(window)
		wakings = float64(xdesk.Wakings(run.Keeper)-before) / seconds
		return share
	})
	figure := fmt.Sprintf("%+.2f points (%.2f%% against %.2f%% of a core)", playing-idle, playing, idle)
	b.report("the window during a game", figure, "at most +0.5", playing-idle <= 0.5)
	b.report("the keeper during a game", fmt.Sprintf("%.1f wakings a second", wakings), "at most 2", wakings <= 2)
}

// patchDay counts what Play downloads when a patch was published before the window was opened.
func (b *bench) patchDay() {
	box := sandbox.Start()
	defer box.Close()
	d := b.newDesk(box)
	defer d.Close()
	var files []sandbox.File
	for i := range 6 {
		name := fmt.Sprintf("patched_%d.mf", i)
		files = append(files, sandbox.File{Name: name, Content: sandbox.Filler(name, 10*megabyte)})
	}
	box.PublishToontown(files...)
	downloads := func() int { return len(box.Requests("/patched_")) }

	var before, manifests int
	d.withWindow("bin/porthole", func(*exec.Cmd, time.Duration) float64 {
		time.Sleep(10 * time.Second)
		before = downloads()
		earlier := len(box.Requests("/patchmanifest"))
		d.pressPlay()
		manifests = len(box.Requests("/patchmanifest")) - earlier
		return 0
	})
	after := downloads() - before
	figure := fmt.Sprintf("%d downloads (%d before it), %d manifest", after, before, manifests)
	met := slices.Equal([]int{before, after, manifests}, []int{len(files), 0, 1})
	b.report("Play on patch day", figure, "no download", met)
}
