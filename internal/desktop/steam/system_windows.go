package steam

import (
	"os"
	"path/filepath"
	"strings"
	"unsafe"

	"golang.org/x/sys/windows"
	"golang.org/x/sys/windows/registry"
)

func possibleRoots() []string {
	return []string{registeredRoot(), filepath.Join(os.Getenv("ProgramFiles(x86)"), "Steam")}
}

// registeredRoot returns the folder that Steam last ran from, or "".
func registeredRoot() string {
	key, err := registry.OpenKey(registry.CURRENT_USER, `Software\Valve\Steam`, registry.QUERY_VALUE)
	if err != nil {
		return ""
	}
	defer key.Close()
	path, _, _ := key.GetStringValue("SteamPath")
	return filepath.FromSlash(path)
}

// isSteamRunning looks at every user's processes, and not at the id that Steam keeps in the registry. That id stays after
// a crash, and does not tell of a Steam that someone else has left open on this computer, which uses the same folder.
func isSteamRunning() bool { return isProgramRunning("steam.exe") }

func isProgramRunning(name string) bool {
	snapshot, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPPROCESS, 0)
	if err != nil {
		return false
	}
	defer windows.CloseHandle(snapshot)
	var process windows.ProcessEntry32
	process.Size = uint32(unsafe.Sizeof(process))
	for err = windows.Process32First(snapshot, &process); err == nil; err = windows.Process32Next(snapshot, &process) {
		if strings.EqualFold(windows.UTF16ToString(process.ExeFile[:]), name) {
			return true
		}
	}
	return false
}

// quoteProgram needs no escapes, because a path on Windows cannot hold a double quote.
func quoteProgram(path string) string { return `"` + path + `"` }

func readProgram(exe string) string { return strings.Trim(exe, `" `) }

// quoteWord leaves $ and % alone, because Steam starts the program itself, and not through cmd.
func quoteWord(word string) string { return windows.EscapeArg(word) }

// splitWords splits options as the program that gets them would.
func splitWords(line string) []string {
	// Windows reads the first word of a command line by other rules, so one is put before the options.
	words, err := windows.DecomposeCommandLine("program " + line)
	if err != nil {
		return nil
	}
	return words[1:]
}
