//go:build linux

package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"

	"porthole/internal/dev/sandboxhome"
)

const memoryLimitMiB = 150

func (b *bench) serve(site string) *httptest.Server {
	return httptest.NewServer(http.FileServer(http.Dir(b.siteDir(site))))
}

// update runs the CLI's update in a home, which fresh empties first.
func (b *bench) update(server *httptest.Server, home string, fresh bool, variables ...string) runCost {
	home = filepath.Join(b.work, home)
	if fresh {
		check(os.RemoveAll(home))
	}
	settings := fmt.Appendf(nil, "[games.ttr]\ncdn_url = %[1]q\ndownload_url = %[1]q\ndir = 'game'\n", server.URL)
	save(filepath.Join(home, "config.toml"), settings)
	check(sandboxhome.Confine(filepath.Join(home, "config.toml"), server.URL))
	cmd := exec.Command("bin/porthole-cli", "update", "ttr")
	cmd.Env = append(os.Environ(), "PORTHOLE_HOME="+home)
	cmd.Env = append(cmd.Env, variables...)
	return measure(cmd)
}

func (b *bench) baseline(server *httptest.Server, fresh bool) runCost {
	dir := filepath.Join(b.work, "baseline")
	if fresh {
		check(os.RemoveAll(dir))
	}
	self, err := os.Executable()
	check(err)
	return measure(exec.Command(self, baselineArgument, server.URL, dir))
}

func (b *bench) install() {
	server := b.serve("game")
	defer server.Close()
	var peak float64
	for _, c := range []struct {
		name   string
		fresh  bool
		rounds int
		target float64
	}{
		{name: "fresh install", fresh: true, rounds: 3, target: 3.5},
		{name: "check of an unchanged install", rounds: 7, target: 10},
	} {
		times := medians(c.rounds,
			func() float64 { return b.baseline(server, c.fresh).time.Seconds() },
			func() float64 {
				ours := b.update(server, "game", c.fresh)
				peak = max(peak, ours.peakMiB)
				return ours.time.Seconds()
			})
		ratio := times[0] / times[1]
		figure := fmt.Sprintf("%.2f times as fast (%.3f s against %.3f s)", ratio, times[1], times[0])
		b.report(c.name, figure, fmt.Sprint("at least ", c.target), ratio >= c.target)
	}
	b.reportMemory("the whole game", peak)
}

// oneFile compares a whole install, with its download, its hashes and its flush to the disk, with lbzip2 only unpacking from the disk.
func (b *bench) oneFile() {
	server := b.serve("one")
	defer server.Close()
	archive := filepath.Join(b.siteDir("one"), "one.mf.bz2")
	unpacked := filepath.Join(b.work, "lbzip2.out")
	var peak float64
	times := medians(7,
		func() float64 {
			check(os.RemoveAll(unpacked))
			return measure(exec.Command("sh", "-c", `exec lbzip2 -d <"$0" >"$1"`, archive, unpacked)).time.Seconds()
		},
		func() float64 {
			ours := b.update(server, "one", true)
			peak = max(peak, ours.peakMiB)
			return ours.time.Seconds()
		})
	ratio := times[0] / times[1]
	figure := fmt.Sprintf("%.2f times as fast (%.3f s against %.3f s)", ratio, times[1], times[0])
	b.report("one file, against lbzip2", figure, "at least 1.5", ratio >= 1.5)
	b.reportMemory("one file of 120 MB", peak)
}

func (b *bench) reportMemory(name string, peak float64) {
	b.report("memory, "+name, fmt.Sprintf("%.0f MiB", peak), fmt.Sprint("at most ", memoryLimitMiB), peak <= memoryLimitMiB)
}

func (b *bench) memory() {
	once := func(site string, fresh bool, variables ...string) float64 {
		server := b.serve(site)
		defer server.Close()
		return b.update(server, "one", fresh, variables...).peakMiB
	}
	b.reportMemory("one file of 600 MB", once("huge", true))
	once("before-delta", true)
	b.reportMemory("a delta on 200 MB", once("delta", false))
	// The updater sizes its budget by this variable, as it would by a large machine's cores.
	const manyCores = "GOMAXPROCS=64"
	b.reportMemory("the game, 64 cores", once("game", true, manyCores))
	b.reportMemory("600 MB, 64 cores", once("huge", true, manyCores))
}

func (b *bench) smallFiles() {
	few, many := b.serve("2000"), b.serve("20000")
	defer few.Close()
	defer many.Close()
	// Each install gets a new folder, since a file system is slow to reuse what was just deleted.
	round := 0
	install := func(server *httptest.Server) func() float64 {
		return func() float64 {
			round++
			return b.update(server, fmt.Sprint("small", round), true).time.Seconds()
		}
	}
	times := medians(3, install(few), install(many))
	ratio := times[1] / times[0]
	figure := fmt.Sprintf("%.1f times the time (%.2f s against %.2f s)", ratio, times[1], times[0])
	b.report("20,000 files against 2,000", figure, "at most 12", ratio <= 12)
}
