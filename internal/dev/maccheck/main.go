// Maccheck type-checks packages as a Mac would build them, cgo and all. Building the window for
// a Mac needs Apple's SDK, but checking its Go needs only the sources.
//
//	maccheck [go list flags] PACKAGE...
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// A listing is what go list says of one package.
type listing struct {
	ImportPath, Dir   string
	GoFiles, CgoFiles []string
	// ImportMap gives the real path of an import that the standard library has vendored.
	ImportMap map[string]string
	Module    struct{ Main bool }
}

// A checker is the types.Importer of the package that is being checked.
type checker struct {
	files   *token.FileSet
	checked map[string]*types.Package
	current listing
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(args []string) error {
	list := exec.Command("go", append([]string{"list", "-deps", "-json"}, args...)...)
	list.Env = append(os.Environ(), "GOOS=darwin", "GOARCH=arm64", "CGO_ENABLED=1")
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return err
	}
	c := &checker{files: token.NewFileSet(), checked: map[string]*types.Package{"unsafe": types.Unsafe}}
	var faults []error
	// go list gives each package after those that it imports.
	for listings := json.NewDecoder(bytes.NewReader(output)); listings.More(); {
		c.current = listing{}
		if err := listings.Decode(&c.current); err != nil {
			return err
		}
		if c.checked[c.current.ImportPath] == nil {
			faults = append(faults, c.check()...)
		}
	}
	return errors.Join(faults...)
}

// check returns the faults of the current package, if it is Porthole's. A dependency is read only for what it exports.
func (c *checker) check() (faults []error) {
	var sources []*ast.File
	for _, name := range slices.Concat(c.current.GoFiles, c.current.CgoFiles) {
		source, err := parser.ParseFile(c.files, filepath.Join(c.current.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return []error{err}
		}
		sources = append(sources, source)
	}
	ours := c.current.Module.Main
	settings := types.Config{Importer: c, FakeImportC: true, IgnoreFuncBodies: !ours, Error: func(err error) {
		if ours {
			faults = append(faults, err)
		}
	}}
	c.checked[c.current.ImportPath], _ = settings.Check(c.current.ImportPath, c.files, sources, nil)
	return faults
}

// Import implements types.Importer.
func (c *checker) Import(path string) (*types.Package, error) {
	if found := c.checked[cmp.Or(c.current.ImportMap[path], path)]; found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("%s was not listed", path)
}
