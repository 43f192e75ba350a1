// Stylecheck holds the project to the rules of plain code that golangci-lint has no linter for.
// It reads every Go file below the folders that it is given, whatever system the file is for.
//
//	stylecheck FOLDER...
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	findings, err := check(os.Args[1:])
	if err != nil {
		fmt.Fprintln(os.Stderr, "stylecheck:", err)
		os.Exit(2)
	}
	for _, finding := range findings {
		fmt.Println(finding)
	}
	if len(findings) > 0 {
		os.Exit(1)
	}
}

// A source is one Go file, with its path written with slashes.
type source struct {
	path string
	text string
	tree *ast.File
}

// check returns a line for each place that breaks a rule.
func check(folders []string) ([]string, error) {
	positions := token.NewFileSet()
	var sources []source
	for _, folder := range folders {
		found, err := parseAll(positions, folder)
		if err != nil {
			return nil, err
		}
		sources = append(sources, found...)
	}
	var findings []string
	for _, file := range sources {
		findings = append(findings, checkStatements(positions, file.tree)...)
		findings = append(findings, checkLineLengths(file)...)
	}
	return findings, nil
}

func parseAll(positions *token.FileSet, folder string) ([]source, error) {
	var sources []source
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		tree, err := parser.ParseFile(positions, path, text, parser.SkipObjectResolution)
		sources = append(sources, source{path: filepath.ToSlash(path), text: string(text), tree: tree})
		return err
	})
	return sources, err
}
