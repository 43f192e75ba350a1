package steam

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/procs"
)

// steamHomes are the folders that each kind of Steam takes for the user's home: the system's own, Flatpak's and Snap's.
func steamHomes() []string {
	return []string{home.Expand("~"), home.Expand("~/.var/app/" + flatpakID), home.Expand("~/snap/steam/common")}
}

// possibleRoots names the folders behind Steam's links as well, because a link that was made
// inside a sandbox may lead nowhere outside it.
func possibleRoots() []string {
	var roots []string
	for _, dir := range steamHomes() {
		for _, place := range []string{".steam/steam", ".steam/root", ".steam/debian-installation", ".local/share/Steam"} {
			roots = append(roots, filepath.Join(dir, place))
		}
	}
	data := home.Folder("XDG_DATA_HOME", home.Expand("~/.local/share"))
	return append(roots, filepath.Join(data, "Steam"), home.Expand("~/.var/app/"+flatpakID+"/data/Steam"))
}

// isSteamRunning goes by Steam's pid files. An id alone is not enough, because the file stays when
// Steam ends, and the id may since have gone to another program.
func isSteamRunning() bool { return writerOfPidFileLives() || namedSteamHasARecordedID() }

func pidFileIn(dir string) string { return filepath.Join(dir, ".steam", "steam.pid") }

// writerOfPidFileLives finds the system's own Steam, whatever its process is named.
func writerOfPidFileLives() bool {
	path := pidFileIn(home.Expand("~"))
	text, _ := disk.Read(path, disk.KiB)
	pid, _ := strconv.Atoi(strings.TrimSpace(string(text)))
	info, err := os.Stat(path)
	return err == nil && procs.StartedBy(pid, info.ModTime())
}

// namedSteamHasARecordedID also finds a Steam in a sandbox, whose id outside that is another.
func namedSteamHasARecordedID() bool {
	var recorded []string
	for _, dir := range steamHomes() {
		if text, err := disk.Read(pidFileIn(dir), disk.KiB); err == nil {
			recorded = append(recorded, strings.TrimSpace(string(text)))
		}
	}
	if recorded == nil {
		return false
	}
	isRecorded := func(id string) bool { return slices.Contains(recorded, id) }
	return slices.ContainsFunc(procs.All(), func(p procs.Process) bool {
		return isSteam(p) && slices.ContainsFunc(idsOf(p.PID), isRecorded)
	})
}

func isSteam(p procs.Process) bool {
	if p.Ended {
		return false
	}
	// Under an emulator the process has the emulator's name, and only its command line names Steam.
	return p.Name == "steam" || p.Name == "steam.sh" || len(p.Args) > 0 && filepath.Base(p.Args[0]) == "steam"
}

// idsOf returns a process's id in each namespace that it is in. Flatpak's Steam records the one that it has in its sandbox.
func idsOf(pid int) []string {
	status, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/status")
	for line := range strings.Lines(string(status)) {
		if ids, found := strings.CutPrefix(line, "NSpid:"); found {
			return strings.Fields(ids)
		}
	}
	return []string{strconv.Itoa(pid)}
}
