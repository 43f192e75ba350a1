// Package pasted reads paths and other values as people copy them from a file manager, a
// terminal or a web page.
package pasted

import (
	"cmp"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"unicode"

	"porthole/internal/disk"
)

// Text removes the spaces around a value, and the invisible marks that come with copying, such as
// the one that Windows puts before a path in a file's Properties.
func Text(typed string) string {
	return strings.TrimFunc(typed, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// Unquoted is Text without one pair of quotes or angle brackets around the whole value.
func Unquoted(typed string) string {
	text := Text(typed)
	for _, pair := range [][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"`", "`"}, {"<", ">"}} {
		inner, opens := strings.CutPrefix(text, pair[0])
		inner, closes := strings.CutSuffix(inner, pair[1])
		if opens && closes {
			return Text(inner)
		}
	}
	return text
}

// variables matches $NAME, ${NAME}, PowerShell's $env:NAME and Windows' %NAME%.
var variables = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\$(?i:env:)?([A-Za-z_]\w*)|\$\{(?i:env:)?([A-Za-z_][\w()]*)\}|%([A-Za-z_][\w()]*)%`)
})

// Path returns the path that was meant: without quotes, and with ~ and variables replaced. It may
// be relative. It fails for a variable that is not set, and for another system's path. The error is
// worded to follow the name of a setting.
func Path(typed string) (string, error) { return pathOn(runtime.GOOS, typed) }

func pathOn(system, typed string) (string, error) {
	// A double quote is never meant as part of a name, so all are removed: those around one part of
	// the path, and one whose partner was not copied.
	path := strings.ReplaceAll(Unquoted(typed), `"`, "")
	address, err := url.Parse(path)
	if err == nil && address.Scheme == "file" && (address.Host == "" || address.Host == "localhost") {
		path = address.Path
		if system == "windows" {
			path = strings.TrimPrefix(path, "/")
		}
		return path, checkSystem(system, path)
	}
	if err := checkSystem(system, path); err != nil {
		return "", err
	}
	if system != "windows" {
		path = withoutBackslashes(path)
	}
	path, err = expandVariables(path)
	if err != nil {
		return "", err
	}
	if rest, found := strings.CutPrefix(path, "~"); found && isEmptyOrStartsWithSeparator(rest) {
		user, _ := os.UserHomeDir() // without one, ~ stays and the error that follows names it
		path = cmp.Or(user, "~") + rest
	}
	if shellSyntax := regexp.MustCompile(`^~[A-Za-z][^/\\]*|\$[({]`).FindString(path); shellSyntax != "" {
		return "", fmt.Errorf("has %s, which only a shell understands. Write the whole path", shellSyntax)
	}
	return path, nil
}

func checkSystem(system, path string) error {
	onWindows := regexp.MustCompile(`^(?:[A-Za-z]:|\\\\)`).MatchString(path)
	switch {
	case onWindows && system != "windows":
		return fmt.Errorf("is %s, which is a Windows path. Choose a place on this computer", path)
	case system == "linux" && strings.HasPrefix(path, "/Users/") && !disk.Exists("/Users"):
		return fmt.Errorf("is %s, which is a Mac path. Choose a place on this computer", path)
	case system == "darwin" && strings.HasPrefix(path, "/home/") && !disk.Exists(path):
		return fmt.Errorf("is %s, which is a Linux path. Choose a place on this computer", path)
	case system == "windows" && strings.HasPrefix(path, "/") && !strings.HasPrefix(path, "//"):
		return fmt.Errorf("is %s, which is a Linux or Mac path. Choose a place on this computer", path)
	}
	return nil
}

// withoutBackslashes undoes a terminal's escapes, as in My\ Games, and takes any other backslash
// for a Windows path separator.
func withoutBackslashes(path string) string {
	unescaped := regexp.MustCompile(`\\([ ()&'\[\]!,;])`).ReplaceAllString(path, "$1")
	return strings.ReplaceAll(unescaped, `\`, "/")
}

func expandVariables(path string) (string, error) {
	var out strings.Builder
	done := 0
	for _, match := range variables().FindAllStringSubmatchIndex(path, -1) {
		start, end := match[0], match[1]
		value := variableValue(string(variables().ExpandString(nil, "$1$2$3", path, match)))
		// A dollar sign inside a name, as in Ca$h, is a variable only if there is one by that name.
		insideName := match[2] >= 0 && start > 0 && !strings.ContainsAny(path[start-1:start], `/\`)
		if value == "" && insideName {
			continue
		}
		if value == "" {
			return "", fmt.Errorf("names %s, but that variable is not set on this computer. Write the whole path", path[start:end])
		}
		out.WriteString(path[done:start] + value)
		done = end
	}
	return out.String() + path[done:], nil
}

func variableValue(name string) string {
	if value := os.Getenv(name); value != "" || name != "HOME" {
		return value
	}
	user, _ := os.UserHomeDir() // Windows has no HOME
	return user
}

// isEmptyOrStartsWithSeparator tells "~" and "~/x" from "~name", given what follows the ~.
func isEmptyOrStartsWithSeparator(rest string) bool { return rest == "" || os.IsPathSeparator(rest[0]) }

// WithHome replaces the home folder at the start of a value, and changes nothing else.
func WithHome(value string) string {
	spellings := []string{"~", "$HOME", "${HOME}"}
	if runtime.GOOS == "windows" {
		spellings = append(spellings, "%USERPROFILE%")
	}
	for _, spelling := range spellings {
		rest, found := strings.CutPrefix(value, spelling)
		if !found || !isEmptyOrStartsWithSeparator(rest) {
			continue
		}
		if user, err := os.UserHomeDir(); err == nil {
			return user + rest
		}
	}
	return value
}
