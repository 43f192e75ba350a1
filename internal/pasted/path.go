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
)

// variables matches $NAME, ${NAME}, PowerShell's $env:NAME and Windows' %NAME%.
var variables = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\$(?i:env:)?([A-Za-z_]\w*)|\$\{(?i:env:)?([A-Za-z_][\w()]*)\}|%([A-Za-z_][\w()]*)%`)
})

// Path returns the path that was meant: without quotes, and with ~ and variables replaced. It may
// be relative. The error, which follows the name of a setting, is for a variable that is not set
// and for another system's path.
func Path(typed string) (string, error) { return pathOn(runtime.GOOS, typed) }

func pathOn(system, typed string) (string, error) {
	// A double quote is never meant as part of a name, whether it is around a part or has lost its twin.
	path := strings.ReplaceAll(Unquoted(typed), `"`, "")
	if address, err := url.Parse(path); err == nil && address.Scheme == "file" && (address.Host == "" || address.Host == "localhost") {
		if path = address.Path; system == "windows" {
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
	path, err := expandVariables(path)
	if err != nil {
		return "", err
	}
	if rest, found := strings.CutPrefix(path, "~"); found && startsAPart(rest) {
		user, _ := os.UserHomeDir() // without one, ~ stays and the error that follows names it
		path = cmp.Or(user, "~") + rest
	}
	if shells := regexp.MustCompile(`^~[A-Za-z][^/\\]*|\$[({]`).FindString(path); shells != "" {
		return "", fmt.Errorf("has %s, which only a shell understands. Write the whole path", shells)
	}
	return path, nil
}

func checkSystem(system, path string) error {
	onWindows := regexp.MustCompile(`^(?:[A-Za-z]:|\\\\)`).MatchString(path)
	switch {
	case onWindows && system != "windows":
		return fmt.Errorf("is %s, which is a Windows path. Choose a place on this computer", path)
	case system == "linux" && strings.HasPrefix(path, "/Users/") && !exists("/Users"):
		return fmt.Errorf("is %s, which is a Mac path. Choose a place on this computer", path)
	case system == "darwin" && strings.HasPrefix(path, "/home/") && !exists(path):
		return fmt.Errorf("is %s, which is a Linux path. Choose a place on this computer", path)
	case system == "windows" && strings.HasPrefix(path, "/") && !strings.HasPrefix(path, "//"):
		return fmt.Errorf("is %s, which is a Linux or Mac path. Choose a place on this computer", path)
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// withoutBackslashes undoes a terminal's escapes, as in My\ Games, and takes any other backslash
// for Windows' way to part a path.
func withoutBackslashes(path string) string {
	unescaped := regexp.MustCompile(`\\([ ()&'\[\]!,;])`).ReplaceAllString(path, "$1")
	return strings.ReplaceAll(unescaped, `\`, "/")
}

func expandVariables(path string) (string, error) {
	var out strings.Builder
	done := 0
	for _, match := range variables().FindAllStringSubmatchIndex(path, -1) {
		start, end := match[0], match[1]
		value := lookUp(string(variables().ExpandString(nil, "$1$2$3", path, match)))
		// A dollar sign inside a name, as in Ca$h, is a variable only if there is one by that name.
		insideName := match[2] >= 0 && start > 0 && !strings.ContainsAny(path[start-1:start], `/\`)
		if value == "" && insideName {
			continue
		} else if value == "" {
			return "", fmt.Errorf("names %s, but that variable is not set on this computer. Write the whole path", path[start:end])
		}
		out.WriteString(path[done:start] + value)
		done = end
	}
	return out.String() + path[done:], nil
}

func lookUp(name string) string {
	if value := os.Getenv(name); value != "" || name != "HOME" {
		return value
	}
	user, _ := os.UserHomeDir() // Windows has no HOME
	return user
}

func startsAPart(rest string) bool { return rest == "" || os.IsPathSeparator(rest[0]) }

// WithHome replaces the home folder at the start of a value, and changes nothing else.
func WithHome(value string) string {
	spellings := []string{"~", "$HOME", "${HOME}"}
	if runtime.GOOS == "windows" {
		spellings = append(spellings, "%USERPROFILE%")
	}
	for _, spelling := range spellings {
		rest, found := strings.CutPrefix(value, spelling)
		if user, err := os.UserHomeDir(); found && startsAPart(rest) && err == nil {
			return user + rest
		}
	}
	return value
}
