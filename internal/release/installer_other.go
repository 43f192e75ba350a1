//go:build !windows

package release

// OwnInstallation finds none, since only Windows has an installer that Porthole can run.
func OwnInstallation() (Installation, bool) { return Installation{}, false }
