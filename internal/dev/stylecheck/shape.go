package main

import (
	"fmt"
	"go/ast"
	"path"
	"slices"
	"strings"
)

const (
	mostFilesInAFolder = 16
	mostFilesOfAType   = 5
)

// checkWindowShape keeps the folders and the types under gui small enough to take in at one reading.
func checkWindowShape(sources []source) []string {
	filesInFolder := map[string]int{}
	filesOfType := map[string]int{}
	for _, file := range sources {
		folder := path.Dir(file.path)
		if !slices.Contains(strings.Split(folder, "/"), "gui") || strings.HasSuffix(file.path, "_test.go") {
			continue
		}
		filesInFolder[folder]++
		for name := range typesWithMethods(file.tree) {
			filesOfType[folder+"."+name]++
		}
	}
	var findings []string
	for folder, count := range filesInFolder {
		if count > mostFilesInAFolder {
			findings = append(findings, fmt.Sprintf("%s: the folder has %d files, over %d", folder, count, mostFilesInAFolder))
		}
	}
	for name, count := range filesOfType {
		if count > mostFilesOfAType {
			findings = append(findings, fmt.Sprintf("%s: the type has methods in %d files, over %d", name, count, mostFilesOfAType))
		}
	}
	slices.Sort(findings)
	return findings
}

func typesWithMethods(tree *ast.File) map[string]bool {
	names := map[string]bool{}
	for _, declaration := range tree.Decls {
		if method, ok := declaration.(*ast.FuncDecl); ok && method.Recv != nil {
			names[firstName(method.Recv.List[0].Type)] = true
		}
	}
	return names
}

// firstName returns the T of a receiver that is written T, *T or *T[Parameter].
func firstName(receiver ast.Expr) string {
	for node := range ast.Preorder(receiver) {
		if identifier, ok := node.(*ast.Ident); ok {
			return identifier.Name
		}
	}
	return ""
}
