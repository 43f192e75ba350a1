package access

import (
	"fmt"

	"porthole/internal/disk"

	"golang.org/x/sys/windows"
)

// describeObstacle says who owns what this user was refused, and the cure. It returns "" if the owner is this user, or is not known.
func describeObstacle(path string, cure func(obstacle string) string) string {
	path, _ = nearestThatExists(path)
	security, err := windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, windows.OWNER_SECURITY_INFORMATION)
	if err != nil {
		return ""
	}
	owner, _, err := security.Owner()
	me, meErr := windows.GetCurrentProcessToken().GetTokenUser()
	if err != nil || meErr != nil || owner == nil || owner.Equals(me.User.Sid) {
		return ""
	}
	name, _, _, err := owner.LookupAccount("")
	if err != nil {
		name = "another user"
	}
	return fmt.Sprintf("%s belongs to %s, and Windows does not let Porthole use it. %s", path, name, cure(path))
}

func cureForOwn(obstacle, own string) string {
	if disk.IsWithin(obstacle, own) {
		return "In its Properties, under Security, give your user full control"
	}
	return "Use a folder of your own"
}

func cureInGame(string) string { return "Choose another folder in Game settings" }

// FindAnothers finds nothing on Windows, where a file takes its permissions from its folder, whoever has made it.
func FindAnothers(...string) error { return nil }

// RefuseRoot refuses nothing on Windows, for the reason that FindAnothers gives.
func RefuseRoot(...string) error { return nil }
