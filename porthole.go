// Package porthole tells the programs who they are. It stands at the root because
// FyneApp.toml does, and a file can be embedded only from its own folder or above.
package porthole

import (
	_ "embed"
	"sync"

	"github.com/BurntSushi/toml"
)

//go:embed FyneApp.toml
var fyneApp string

// Details is the application's identity, as FyneApp.toml gives it.
type Details struct {
	Name    string
	ID      string
	Version string
	Build   int
}

// App returns the application's identity.
func App() Details { return details() }

var details = sync.OnceValue(func() Details {
	var file struct{ Details Details }
	if _, err := toml.Decode(fyneApp, &file); err != nil {
		panic("FyneApp.toml: " + err.Error())
	}
	return file.Details
})
