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

	"golang.org/x/sys/unix"

	"porthole"
	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/home"
	"porthole/internal/text/plain"
)

// Create writes the shortcut, and returns where.
func (s Shortcut) Create() (string, error) {
	if err := s.CheckProgram(); err != nil {
		return "", err
	}
	if runtime.GOOS == "darwin" {
		return s.writeMacApp(home.Expand("~/Desktop"))
	}
	return s.writeDesktopEntry()
}

// CheckProgram returns advice if the program is at a path that will not last, so that a shortcut to it would stop working.
func (s Shortcut) CheckProgram() error {
	if runtime.GOOS == "darwin" && isOnDiskImage(s.Program, isReadOnly) {
		return fault.Advice.New("this copy of Porthole is still in its download, which will not always be there. " +
			"Drag Porthole to Applications, open it from there, and try again")
	}
	return nil
}

// isOnDiskImage reports whether a Mac program is at a path that will not last: on its disk image,
// or in the random folder from which macOS runs an app that has not been moved since its download.
func isOnDiskImage(program string, isReadOnly func(path string) bool) bool {
	return strings.Contains(program, "/AppTranslocation/") || strings.HasPrefix(program, "/Volumes/") && isReadOnly(program)
}

func isReadOnly(path string) bool {
	const readOnlyFlag = 1 // MNT_RDONLY
	var disk unix.Statfs_t
	err := unix.Statfs(path, &disk)
	return err == nil && disk.Flags&readOnlyFlag != 0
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

// writeDesktopEntry writes the shortcut on a Linux desktop. It goes in the applications menu as well,
// since some desktops show no icons.
func (s Shortcut) writeDesktopEntry() (string, error) {
	desktop := home.Expand("~/Desktop")
	out, err := exec.Command("xdg-user-dir", "DESKTOP").Output()
	if named := strings.TrimSpace(string(out)); err == nil && named != home.Expand("~") {
		desktop = named
	}
	menu := filepath.Join(home.Folder("XDG_DATA_HOME", home.Expand("~/.local/share")), "applications")
	path := filepath.Join(desktop, s.fileName()+".desktop")
	menuPath := filepath.Join(menu, "porthole-"+strings.ReplaceAll(s.fileName(), " ", "-")+".desktop")
	desktopErr := writeExecutable(path, s.desktopEntry())
	menuErr := writeExecutable(menuPath, s.desktopEntry())
	return path, errors.Join(desktopErr, menuErr)
}

// writeMacApp makes the smallest bundle that Finder will start. Its program is a script, for which
// macOS would ask for Rosetta unless the architectures are named.
func (s Shortcut) writeMacApp(desktop string) (string, error) {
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
<key>LSArchitecturePriority</key><array><string>arm64</string><string>x86_64</string></array>
<key>LSUIElement</key><true/>
</dict></plist>
`
	// The script starts the program in the background and ends. That way macOS does not take the program
	// for this bundle, and the shortcut can be opened again while the program runs.
	script := "#!/bin/sh\n" + strings.Join(words, " ") + " >/dev/null 2>&1 &\n"
	contents := filepath.Join(app, "Contents")
	plistErr := writeExecutable(filepath.Join(contents, "Info.plist"), plist)
	scriptErr := writeExecutable(filepath.Join(contents, "MacOS", "start"), script)
	err := errors.Join(plistErr, scriptErr)
	iconPath := filepath.Join(s.Program, "..", "..", "Resources", porthole.App().Name+".icns")
	if icon, readErr := disk.Read(iconPath, 16*disk.MiB); readErr == nil {
		err = errors.Join(err, writeExecutable(filepath.Join(contents, "Resources", "icon.icns"), string(icon)))
	}
	return app, err
}

// writeExecutable writes a file and its folder. The file is executable, because a desktop does not trust a shortcut that is not.
func writeExecutable(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), 0o755)
}
