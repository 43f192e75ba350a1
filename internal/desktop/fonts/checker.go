package fonts

import (
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"time"
)

const checkerArgument = "--check-fonts"

// A trial asks the checker to try one file.
type trial struct {
	file

	// ThoroughUntil is how long after its start the checker stops drawing this font's letters.
	ThoroughUntil time.Duration
	// hasPassed says that the file has passed a thorough trial before.
	hasPassed bool
}

// A verdict is the checker's answer to a trial.
type verdict struct {
	// Damage says what is wrong with the file, or is "".
	Damage string `json:"damage,omitempty"`
	// WasThorough says that there was time to draw every letter.
	WasThorough bool `json:"thorough,omitempty"`
}

// check returns the results of trials. If the checker cannot be run, it returns those that it has.
func check(trials []trial) (results []result) {
	for len(results) < len(trials) {
		more, err := checkUntilStopped(trials[len(results):])
		results = append(results, more...)
		if err != nil {
			slog.Warn("some fonts could not be checked", "error", err)
			break
		}
	}
	return results
}

// checkUntilStopped runs one checker. That stops early at a font which it cannot recover from, whose result is then the last.
func checkUntilStopped(trials []trial) (results []result, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	checker := exec.Command(self, checkerArgument)
	input, inputErr := checker.StdinPipe()
	output, outputErr := checker.StdoutPipe()
	if err = errors.Join(inputErr, outputErr, checker.Start()); err != nil {
		return nil, err
	}
	_ = gob.NewEncoder(input).Encode(requestsFor(trials)) // a checker that has gone gives no greeting
	answers := gob.NewDecoder(output)
	var greeting string
	hasBegun := answers.Decode(&greeting) == nil
	for _, t := range trials {
		var answer verdict
		if answers.Decode(&answer) != nil {
			break
		}
		results = append(results, result{file: t.file, verdict: answer})
	}

	err = checker.Wait()
	const statusOfACrash = 2 // any other failure is not the font's, as when someone ends the checker
	if hasBegun && checker.ProcessState.ExitCode() == statusOfACrash && len(results) < len(trials) {
		return append(results, result{file: trials[len(results)].file, verdict: verdict{Damage: "reading it crashes"}}), nil
	}
	if err == nil && len(results) == 0 {
		err = errors.New("the checker gave no answer")
	}
	return results, err
}

// A request is a trial as it is sent. It goes by gob, since JSON would spoil a path that is not UTF-8.
type request struct {
	Path          string
	ThoroughUntil time.Duration
}

func requestsFor(trials []trial) (requests []request) {
	for _, t := range trials {
		requests = append(requests, request{Path: t.Path, ThoroughUntil: t.ThoroughUntil})
	}
	return requests
}

// RunChecker turns this process into the checker, and never returns, if Load started it as that.
func RunChecker() {
	if len(os.Args) != 2 || os.Args[1] != checkerArgument {
		return
	}
	var requests []request
	if err := gob.NewDecoder(os.Stdin).Decode(&requests); err != nil {
		os.Exit(1)
	}
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // this ends when the window's process does
		os.Exit(1)
	}()

	answers := gob.NewEncoder(os.Stdout)
	_ = answers.Encode("ready")
	watch := startWatchdog(func(damage string) {
		_ = answers.Encode(verdict{Damage: damage})
		os.Exit(0)
	})
	began := time.Now()
	for _, r := range requests {
		answer := judge(r.Path, began.Add(r.ThoroughUntil), watch)
		watch.rest()
		_ = answers.Encode(answer)
	}
	os.Exit(0)
}

func judge(path string, thoroughUntil time.Time, watch *watchdog) (answer verdict) {
	defer func() {
		if cause := recover(); cause != nil {
			answer = verdict{Damage: fmt.Sprint(cause)}
		}
	}()
	wasThorough, err := tryFile(path, thoroughUntil, watch)
	if err != nil {
		return verdict{Damage: err.Error()}
	}
	return verdict{WasThorough: wasThorough}
}
