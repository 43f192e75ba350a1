//go:build unix

package shortcut

import (
	"errors"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"porthole"
	"porthole/internal/home"
	"porthole/internal/plain"
)

// Create writes the shortcut, and returns where.
func (s Shortcut) Create() (string, error) {
	if runtime.GOOS == "darwin" {
		return s.writeApp(home.Expand("~/Desktop"))
	}
	return s.writeEntry()
}

// desktopEntry follows the Desktop Entry Specification, in which an argument is quoted and the whole value then escaped.
func (s Shortcut) desktopEntry() string {
	quote := strings.NewReplacer(`"`, `\"`, "`", "\\`", "$", `\$`, `\`, `\\`, "%", "%%")
	escape := strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`, "\t", `\t`)
	var words []string
	for _, word := range append([]string{s.Program}, s.Args...) {
		words = append(words, `"`+quote.Replace(word)+`"`)
	}
	return fmt.Sprintf("[Desktop Entry]\nType=Application\nName=%s\nExec=%s\nIcon=%s\nCategories=Game;\n",
		escape.Replace(plain.Line(s.Name)), escape.Replace(strings.Join(words, " ")), escape.Replace(s.Icon))
}

// writeEntry writes to the applications menu as well, since some desktops show no icons.
func (s Shortcut) writeEntry() (string, error) {
	desktop := home.Expand("~/Desktop")
	if out, err := exec.Command("xdg-user-dir", "DESKTOP").Output(); err == nil && strings.TrimSpace(string(out)) != home.Expand("~") {
		desktop = strings.TrimSpace(string(out))
	}
	menu := filepath.Join(home.Folder("XDG_DATA_HOME", home.Expand("~/.local/share")), "applications")
	path := filepath.Join(desktop, s.fileName()+".desktop")
	return path, errors.Join(write(path, s.desktopEntry()), write(filepath.Join(menu, "porthole-"+strings.ReplaceAll(s.fileName(), " ", "-")+".desktop"), s.desktopEntry()))
}

// writeApp makes the smallest bundle that Finder will start.
func (s Shortcut) writeApp(desktop string) (string, error) {
	var words []string
	for _, word := range append([]string{s.Program}, s.Args...) {
		words = append(words, "'"+strings.ReplaceAll(word, "'", `'\''`)+"'")
	}
	app := filepath.Join(desktop, s.fileName()+".app")
	plist := `<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0"><dict>
<key>CFBundleName</key><string>` + html.EscapeString(plain.Line(s.Name)) + `</string>
<key>CFBundleExecutable</key><string>start</string>
<key>CFBundleIconFile</key><string>icon</string>
<key>CFBundlePackageType</key><string>APPL</string>
<key>LSUIElement</key><true/>
</dict></plist>
`
	// In the background, so that the program is itself and not this bundle, which can then be opened again.
	script := "#!/bin/sh\n" + strings.Join(words, " ") + " >/dev/null 2>&1 &\n"
	err := errors.Join(write(filepath.Join(app, "Contents", "Info.plist"), plist), write(filepath.Join(app, "Contents", "MacOS", "start"), script))
	if icon, missing := os.ReadFile(filepath.Join(s.Program, "..", "..", "Resources", porthole.App().Name+".icns")); missing == nil {
		err = errors.Join(err, write(filepath.Join(app, "Contents", "Resources", "icon.icns"), string(icon)))
	}
	return app, err
}

// write makes the file executable, without which a desktop will not trust it.
func write(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), 0o755)
}
