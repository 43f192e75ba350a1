package accounts

import (
	"errors"
	"testing"
)

func TestAPassphraseThatEndsInAPastedLineEndOpensWithOrWithoutIt(t *testing.T) {
	t.Parallel()
	for _, ending := range []string{" ", "\r "} {
		s := Open(t.TempDir(), nil)
		must(t, s.CreatePassphrase("a few words"+ending))
		for _, typed := range []string{"a few words", "a few words" + ending} {
			if err := s.Unlock(typed); err != nil {
				t.Errorf("made with %q, and opened with %q: %v", ending, typed, err)
			}
		}
	}
}

func TestNoOtherPassphraseOpensAFileWithAPastedLineEnd(t *testing.T) {
	t.Parallel()
	s := Open(t.TempDir(), nil)
	must(t, s.CreatePassphrase("a few words "))
	if err := s.Unlock("a few word"); !errors.Is(err, ErrWrongPassphrase) {
		t.Errorf("got %v", err)
	}
}
