//go:build !linux && !darwin

package accounts

// meansLocked is false, because Windows keeps its Credential Manager open for as long as the user is signed in.
func meansLocked(error) bool { return false }
