package accounts

import (
	"testing"

	"porthole/internal/fault"
)

func TestWhichGroupANameFindsAfterRenames(t *testing.T) {
	s := Open(t.TempDir(), nil)
	must(t, s.Use("ttr", "alice"))
	must(t, s.Use("tlopo", "alice"))
	alice := []string{"alice"}
	finds := func(name, want string) {
		t.Helper()
		list, err := s.Load()
		must(t, err)
		if group, _ := list.FindGroup("ttr", name); group.Name != want {
			t.Errorf("%q finds %q, want %q", name, group.Name, want)
		}
	}
	must(t, s.SetGroup("ttr", "First", alice))
	must(t, s.RenameGroup("ttr", "first", "Second"))
	must(t, s.RenameGroup("ttr", "Second", " Third "))
	must(t, s.RenameGroup("ttr", "Third", "THIRD"))
	must(t, s.SetGroup("ttr", "THIRD", alice))
	must(t, s.SetGroup("tlopo", "First", alice))
	must(t, s.SetGroup("ttr", "First", nil))
	finds("FIRST", "THIRD")
	finds("second", "THIRD")

	must(t, s.SetGroup("ttr", "First", alice))
	finds("First", "First")
	must(t, s.RenameGroup("ttr", "First", "Second"))
	finds("First", "Second")
	for _, names := range [][2]string{{"Second", "third"}, {"Second", " "}, {"First", "Fourth"}} {
		if err := s.RenameGroup("ttr", names[0], names[1]); fault.Of(err) != fault.WrongInput {
			t.Errorf("renaming %q gave %v", names, err)
		}
	}
	must(t, s.SetGroup("ttr", "Second", nil))
	finds("First", "")
	finds("Second", "")
}
