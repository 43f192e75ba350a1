package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// findingsIn checks a folder that holds one file with this text.
func findingsIn(t *testing.T, text string) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "file.go"), []byte("package example\n"+text), 0o600); err != nil {
		t.Fatal(err)
	}
	findings, err := check([]string{folder})
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(findings, "\n")
}

func TestStatements(t *testing.T) {
	for statement, want := range map[string]string{
		"if value := read(); value > 0 {}":         "",
		"if _, err = write(); err != nil {}":       "",
		"if draw(); ready {}":                      "hides in this if",
		"if p.count = 1; p.count > 0 {}":           "hides in this if",
		"if err = save(); ready {}":                "hides in this if",
		"if count++; count > 1 {}":                 "hides in this if",
		"switch mode = next; {}":                   "hides in this switch",
		"_ = map[bool]int{true: 1}[ready]":         "stands in for an if",
		"_ = `" + strings.Repeat("é", 134) + "`":   "",
		"\t_ = `" + strings.Repeat("é", 131) + "`": "141 columns",
	} {
		got := findingsIn(t, "func f() {\n"+statement+"\n}")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: found %q, want %q", statement, got, want)
		}
	}
}
