//go:build linux

// Bench measures the built programs against their targets, each as a ratio to a baseline in the
// same run or as a limit. It is run from the repository's root by "make bench".
//
//	bench [GROUP]...
package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"syscall"
	"time"
)

// A bench is one run.
type bench struct {
	// work is emptied at the end; cache keeps the generated games, which take a minute to compress.
	work, cache string
	missed      bool
}

func main() {
	runBaseline()
	runGenerator()
	cache, err := os.UserCacheDir()
	check(err)
	work, err := os.MkdirTemp("", "porthole-bench")
	check(err)
	b := &bench{work: work, cache: cache + "/porthole-bench/3"}
	defer func() {
		_ = os.RemoveAll(work)
		if cause := recover(); cause != nil || b.missed {
			fmt.Fprintln(os.Stderr, "bench failed or missed a target:", cause)
			os.Exit(1)
		}
	}()

	for _, group := range []struct {
		name string
		run  func()
	}{
		{"install", b.install},
		{"one", b.oneFile},
		{"memory", b.memory},
		{"small", b.smallFiles},
		{"trips", b.roundTrips},
		{"window", b.window},
		{"playing", b.playing},
		{"patch", b.patchDay},
	} {
		if len(os.Args) == 1 || slices.Contains(os.Args[1:], group.name) {
			group.run()
		}
	}
}

// check ends the run, which can do nothing useful after an error.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func (b *bench) report(name, figure, target string, met bool) {
	verdict := "ok"
	if !met {
		verdict = "MISSED"
		b.missed = true
	}
	fmt.Printf("%-6s %-30s %-46s target: %s\n", verdict, name, figure, target)
}

// A runCost is what one run of a program took.
type runCost struct {
	time    time.Duration
	peakMiB float64
}

// measure runs a command to its end. It first flushes what earlier runs left for the disk to write.
func measure(cmd *exec.Cmd) runCost {
	syscall.Sync()
	began := time.Now()
	if out, err := cmd.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %v\n%s", cmd.Args, err, out))
	}
	took := time.Since(began)
	peakKiB := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	return runCost{time: took, peakMiB: float64(peakKiB) / 1024}
}

// medians takes turns at several measurements, so that a busy spell falls on all of them alike.
func medians(rounds int, measurements ...func() float64) []float64 {
	samples := make([][]float64, len(measurements))
	for range rounds {
		for i, measurement := range measurements {
			samples[i] = append(samples[i], measurement())
		}
	}
	middles := make([]float64, len(samples))
	for i := range samples {
		middles[i] = median(samples[i])
	}
	return middles
}

func median(samples []float64) float64 { return slices.Sorted(slices.Values(samples))[len(samples)/2] }
