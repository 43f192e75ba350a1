// Package suite keeps a test program from running its tests when it was started as something else.
//
// Many tests copy their own program to a game's name, or start it as a keeper or a helper. A copy that
// did not recognise its part would run every test again, start more copies, and never end.
package suite

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

// Suite is a package's tests.
type Suite struct{ tests *testing.M }

// Of returns the tests that a TestMain was given.
func Of(m *testing.M) Suite { return Suite{tests: m} }

// Run runs the tests if the command line has one of their flags, which go test always gives. Otherwise it ends the process.
func (s Suite) Run() int {
	isTestFlag := func(argument string) bool { return strings.HasPrefix(argument, "-test.") }
	if !slices.ContainsFunc(os.Args[1:], isTestFlag) {
		fmt.Fprintln(os.Stderr, os.Args[0], "is a test program, and has no part to play under this name. To run its tests, give it -test.run=.")
		os.Exit(2)
	}
	return s.tests.Run() //nolint:forbidigo // every TestMain comes through here
}
