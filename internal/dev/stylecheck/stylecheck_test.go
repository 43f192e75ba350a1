package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// findingsIn checks a folder named gui that holds a file for each text.
func findingsIn(t *testing.T, texts ...string) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "gui")
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	for i, text := range texts {
		path := filepath.Join(folder, fmt.Sprintf("file%d.go", i))
		if err := os.WriteFile(path, []byte("package gui\n"+text), 0o600); err != nil {
			t.Fatal(err)
		}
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

func TestWindowShape(t *testing.T) {
	var texts []string
	for i := range 17 {
		texts = append(texts, fmt.Sprintf("func (w *window[T]) method%d() {}", i))
	}
	if got := findingsIn(t, texts[:5]...); got != "" {
		t.Errorf("in five files, found %q", got)
	}
	if got := findingsIn(t, texts[:6]...); !strings.Contains(got, "gui.window: the type has methods in 6 files") {
		t.Errorf("in six files, found %q", got)
	}
	if got := findingsIn(t, texts...); !strings.Contains(got, "the folder has 17 files") {
		t.Errorf("in seventeen files, found %q", got)
	}
}
