package launch

import (
	"errors"
	"os"
	"testing"
)

func TestTheGameOutlastsAWrapperThatLeaves(t *testing.T) {
	self, _ := os.Executable()
	run, err := registry(t).Start(Spec{
		Game: "g", Command: []string{"cmd", "/c", "start", "/b", "", self}, Programs: [][]string{{self}},
		Inherited: os.Environ(), Env: []string{"ACT=linger"},
	})
	if err == nil {
		err = run.Wait(t.Context())
	}
	if crash, ok := errors.AsType[*Crash](err); !ok || crash.Status != "exit status 70" {
		t.Errorf("got %#v", err)
	}
}
