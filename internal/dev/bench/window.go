//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"porthole/auth/accounts"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
)

func (b *bench) window() {
	box := sandbox.Start()
	defer box.Close()
	d := b.newDesk(box)
	defer d.Close()
	both := func(rounds int, measure func(*exec.Cmd, time.Duration) float64) (empty, ours float64) {
		figures := medians(rounds,
			func() float64 { return d.withWindow("bin/bench/emptywindow", measure) },
			func() float64 { return d.withWindow("bin/porthole", measure) })
		return figures[0], figures[1]
	}

	empty, ours := both(11, func(_ *exec.Cmd, shown time.Duration) float64 { return shown.Seconds() * 1000 })
	figure := fmt.Sprintf("%.2f times (%.0f ms against %.0f ms)", ours/empty, ours, empty)
	b.report("time until the window shows", figure, "at most 1.25", ours/empty <= 1.25)

	filled := medians(5, func() float64 {
		began := time.Now()
		return d.withWindow("bin/porthole", func(*exec.Cmd, time.Duration) float64 { return d.lastOpened().Sub(began).Seconds() * 1000 })
	})[0]
	fmt.Printf("%-6s %-30s %.0f ms\n", "", "  and until it is filled", filled)

	empty, ours = both(3, func(cmd *exec.Cmd, _ time.Duration) float64 {
		return procField(cmd, "statm", 1) * float64(os.Getpagesize()) / (1 << 20)
	})
	figure = fmt.Sprintf("%.2f times (%.0f MiB against %.0f MiB)", ours/empty, ours, empty)
	b.report("memory of the window", figure, "at most 1.3", ours/empty <= 1.3)

	// This is long enough to take in a refresh of the feeds.
	const idleSeconds = 40
	empty, ours = both(1, func(cmd *exec.Cmd, _ time.Duration) float64 {
		d.pressKeys("Tab", "Return") // Add an account, whose form has the field
		before := processorTicks(cmd)
		time.Sleep(idleSeconds * time.Second)
		return (processorTicks(cmd) - before) / idleSeconds
	})
	figure = fmt.Sprintf("%+.2f points (%.2f%% against %.2f%% of a core)", ours-empty, ours, empty)
	b.report("idle, with a field focused", figure, "at most +1", ours-empty <= 1)

	delay := d.withWindow("bin/porthole", func(*exec.Cmd, time.Duration) float64 { return medians(9, d.pressPlay)[0] })
	b.report("from Play to the game", fmt.Sprintf("%.0f ms", delay), "at most 100", delay <= 100)

	few, many := d.timePerArrowKey(8), d.timePerArrowKey(80)
	figure = fmt.Sprintf("%.2f times (%.0f ms against %.0f ms)", many/few, many, few)
	b.report("a key among 80 accounts, or 8", figure, "at most 1.5", many/few <= 1.5)
}

// timePerArrowKey returns the milliseconds of processor time that it takes to move by one row in a list of accounts.
func (d *desk) timePerArrowKey(count int) float64 {
	store := accounts.Open(d.home.State, authtest.Keyring(filepath.Dir(d.started)))
	for i := 1; i < count; i++ {
		user := fmt.Sprintf("toon%d", i)
		check(store.Use("ttr", user))
		check(store.SaveSecret(context.Background(), accounts.Account{Game: "ttr", User: user, Origin: d.origin}, "unused"))
	}
	keys := slices.Repeat(slices.Concat(slices.Repeat([]string{"Up"}, 7), slices.Repeat([]string{"Down"}, 7)), 4)
	return d.withWindow("bin/porthole", func(cmd *exec.Cmd, _ time.Duration) float64 {
		before := processorTicks(cmd)
		d.pressKeys(keys...)
		return 10 * (processorTicks(cmd) - before) / float64(len(keys))
	})
}
