package sandbox

import "os"

// WithEmptyUserFolder runs tests with an empty folder as the user's own. Porthole looks there for
// games that other programs have installed and for Steam, and no test may find the developer's.
func WithEmptyUserFolder(run func() int) {
	dir := must(os.MkdirTemp("", "porthole-user"))
	defer os.RemoveAll(dir)
	must(0, os.Setenv("HOME", dir))
	for _, variable := range []string{"XDG_CONFIG_HOME", "XDG_DATA_HOME", "WINEPREFIX"} {
		must(0, os.Unsetenv(variable))
	}
	run()
}
