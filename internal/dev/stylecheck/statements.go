package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	mostColumns = 140
	tabColumns  = 4
)

// checkLineLengths repeats the linter's rule, because the linter reads only the files of the system that it runs on.
func checkLineLengths(file source) []string {
	var findings []string
	for i, line := range strings.Split(file.text, "\n") {
		columns := utf8.RuneCountInString(line) + (tabColumns-1)*strings.Count(line, "\t")
		if columns > mostColumns {
			findings = append(findings, fmt.Sprintf("%s:%d: the line has %d columns, over %d", file.path, i+1, columns, mostColumns))
		}
	}
	return findings
}

// checkStatements finds the steps that hide in the head of an if or a switch, and the maps that stand in for an if.
func checkStatements(positions *token.FileSet, tree *ast.File) []string {
	var findings []string
	report := func(node ast.Node, words string) {
		findings = append(findings, fmt.Sprintf("%s: %s", positions.Position(node.Pos()), words))
	}
	ast.Inspect(tree, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.IfStmt:
			if hidesAStep(n.Init, n.Cond) {
				report(n, "a step hides in this if; put it on a line of its own")
			}
		case *ast.SwitchStmt:
			if n.Init != nil && !isDeclaration(n.Init) {
				report(n, "a step hides in this switch; put it on a line of its own")
			}
		case *ast.IndexExpr:
			if isMapOfBool(n.X) {
				report(n, "this map stands in for an if; write the if")
			}
		}
		return true
	})
	return findings
}

func isDeclaration(statement ast.Stmt) bool {
	assignment, ok := statement.(*ast.AssignStmt)
	return ok && assignment.Tok == token.DEFINE
}

// hidesAStep allows the two usual heads of an if: one that declares variables, and one that sets
// an error for the condition to test, as in "if err = save(); err != nil".
func hidesAStep(head ast.Stmt, condition ast.Expr) bool {
	if head == nil || isDeclaration(head) {
		return false
	}
	assignment, ok := head.(*ast.AssignStmt)
	if !ok {
		return true
	}
	setsMoreThanAnError := slices.ContainsFunc(assignment.Lhs, func(target ast.Expr) bool {
		return !isNamed(target, "err") && !isNamed(target, "_")
	})
	return setsMoreThanAnError || !mentions(condition, "err")
}

func isNamed(node ast.Node, name string) bool {
	identifier, ok := node.(*ast.Ident)
	return ok && identifier.Name == name
}

func mentions(expression ast.Expr, name string) bool {
	for node := range ast.Preorder(expression) {
		if isNamed(node, name) {
			return true
		}
	}
	return false
}

func isMapOfBool(expression ast.Expr) bool {
	literal, ok := expression.(*ast.CompositeLit)
	if !ok {
		return false
	}
	mapType, ok := literal.Type.(*ast.MapType)
	return ok && isNamed(mapType.Key, "bool")
}
