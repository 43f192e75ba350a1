package steam

import (
	"os"
	"slices"

	"golang.org/x/sys/unix"

	"porthole/internal/home"
	"porthole/internal/procs"
)

func possibleRoots() []string { return []string{home.Expand("~/Library/Application Support/Steam")} }

// isSteamRunning looks for Steam among this user's processes.
func isSteamRunning() bool {
	all, _ := unix.SysctlKinfoProcSlice("kern.proc.uid", os.Getuid())
	return slices.ContainsFunc(all, func(info unix.KinfoProc) bool {
		if unix.ByteSliceToString(info.Proc.P_comm[:]) != "steam_osx" {
			return false
		}
		p, found := procs.Find(int(info.Proc.P_pid))
		return found && !p.Ended
	})
}
