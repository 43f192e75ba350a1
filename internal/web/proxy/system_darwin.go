package proxy

import "os/exec"

// askSystem runs scutil, because the system's library needs cgo, which the CLI is built without.
var askSystem = func(string) systemSettings {
	output, _ := exec.Command("/usr/sbin/scutil", "--proxy").Output() // no output means no proxy
	return parseScutil(string(output))
}
