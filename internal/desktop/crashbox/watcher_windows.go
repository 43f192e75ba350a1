package crashbox

import "os/exec"

func watcherCommand(words ...string) *exec.Cmd { return exec.Command(words[0], words[1:]...) }

// disarmAtSignal has nothing to do on Windows, where Ctrl-C and a closing console end the watcher too.
func disarmAtSignal() (stopListening func()) { return func() {} }
