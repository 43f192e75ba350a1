package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// bundled are the folders in which a module keeps other people's work, with licences of its own.
var bundled = map[string][]string{
	"fyne.io/fyne/v2":                 {"theme/font"},
	"golang.org/x/image":              {"font/gofont/ttfs"},
	"github.com/go-gl/glfw/v3.3/glfw": {"glfw"},
	"github.com/go-text/typesetting":  {"harfbuzz"},
}

// notices gathers the licence of everything that the two programs contain on a system.
func notices(system string) ([]byte, error) {
	const moduleLine = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	list := exec.Command("go", "list", "-deps", "-f", moduleLine, "porthole/cmd/porthole", "porthole/cmd/porthole-cli")
	list.Env = append(os.Environ(), "GOOS="+system, "CGO_ENABLED=1")
	list.Stderr = os.Stderr
	modules, err := list.Output()
	if err != nil {
		return nil, err
	}
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return nil, err
	}
	works := slices.Compact(slices.Sorted(strings.Lines(string(modules))))
	// Some distributions move Go's own licence away. It can then be left out, since the golang.org/x modules have the same text.
	if licenceTexts(strings.TrimSpace(string(root))) != nil {
		works = append(works, "Go\t"+string(root))
	}

	out := bytes.NewBufferString("Porthole contains the works below, each under its own terms.\n")
	for _, work := range works {
		title, dir, _ := strings.Cut(strings.TrimSpace(work), "\t")
		texts := licenceTexts(dir)
		if texts == nil {
			return nil, fmt.Errorf("%s has no licence file", title)
		}
		for _, folder := range bundled[strings.Fields(title)[0]] {
			texts = append(texts, licenceTexts(filepath.Join(dir, folder))...)
		}
		fmt.Fprintf(out, "\n%s\n%s\n\n%s\n", strings.Repeat("=", 78), title, bytes.Join(texts, []byte("\n")))
	}
	return out.Bytes(), nil
}

func licenceTexts(dir string) (texts [][]byte) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		isFontsReadme := filepath.Base(dir) == "ttfs" && entry.Name() == "README" // the Go fonts have their licence there
		if regexp.MustCompile(`(?i)^(licen[cs]e|notice|copying)`).MatchString(entry.Name()) || isFontsReadme {
			if text, err := os.ReadFile(filepath.Join(dir, entry.Name())); err == nil {
				texts = append(texts, text)
			}
		}
	}
	return texts
}
