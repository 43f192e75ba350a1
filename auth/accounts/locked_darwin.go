package accounts

import (
	"errors"
	"os/exec"
	"slices"
)

// meansLocked reports whether go-keyring has failed because the Keychain was not unlocked.
// It runs Apple's security program, whose exit status is the last byte of the Keychain's own.
func meansLocked(err error) bool {
	const (
		cannotPrompt  = 36  // errSecInteractionNotAllowed
		wrongPassword = 51  // errSecAuthFailed
		dismissed     = 128 // errSecUserCanceled
	)
	exit, hasExited := errors.AsType[*exec.ExitError](err)
	return hasExited && slices.Contains([]int{cannotPrompt, wrongPassword, dismissed}, exit.ExitCode())
}
