package names

import (
	"strings"
	"testing"

	"porthole/internal/fault"
)

var family = Book{
	Of("alice", "", "Dizzy"),
	Of("bob", "", ""),
	Of("carol", " Mum\n", "Lady Fizz"),
	Of("dave", "Sam", ""),
	Of("erin", "", "sam"),
	Of("fay", "BOB", ""),
	Of("gus", "Gus", ""),
}

func TestWhatAnAccountIsCalled(t *testing.T) {
	for user, want := range map[string]string{
		"alice":    "Dizzy",
		"bob":      "bob",
		"carol":    "Mum",
		"dave":     "Sam (dave)",
		"erin":     "sam (erin)",
		"fay":      "BOB (fay)",
		"gus":      "Gus",
		"stranger": "stranger",
	} {
		if got := family.Shown(user); got != want {
			t.Errorf("%s is called %q, want %q", user, got, want)
		}
	}
	if got := family.Beside("Dizzy", "alice") + " " + family.Beside("Lady Fizz", "carol"); got != "alice Mum" {
		t.Errorf("beside their toons they are %q", got)
	}
}

func TestEveryShownNameLeadsBackToItsAccount(t *testing.T) {
	for _, account := range family {
		shown := family.Shown(account.User)
		if user, err := family.Find(shown); user != account.User {
			t.Errorf("%q is %q, %v", shown, user, err)
		}
	}
}

func TestWhomANameMeans(t *testing.T) {
	for typed, want := range map[string]string{
		"dIZZY":      "alice",
		"ALICE":      "ALICE",
		"BOB":        "BOB",
		"GUS":        "GUS",
		"bob (FAY)":  "fay",
		"lady  fizz": "carol",
		"Stranger":   "Stranger",
		"":           "",
	} {
		if user, err := family.Find(typed); user != want || err != nil {
			t.Errorf("%q is %q, %v; want %q", typed, user, err, want)
		}
	}
}

func TestANameOfTwoAccountsIsWrongInput(t *testing.T) {
	user, err := family.Find("Sam")
	if user != "" || fault.Of(err) != fault.WrongInput || !strings.Contains(err.Error(), "Sam (dave) or sam (erin)") {
		t.Errorf("got %q, %v", user, err)
	}
}
