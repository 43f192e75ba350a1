package accountlist

import (
	"image/color"
	"testing"
	"time"

	"porthole/gui/internal/model"
)

func TestWhenAnAccountLastPlayed(t *testing.T) {
	zone := time.FixedZone("far west", -8*3600)
	now := time.Date(2026, time.March, 10, 0, 30, 0, 0, zone)
	for want, account := range map[string]model.Account{
		"Not played yet":                   {},
		"Played today":                     {LastUsed: now.Add(-20 * time.Minute).UTC(), Played: 59 * time.Second},
		"Played yesterday · 42 min in all": {LastUsed: now.Add(-time.Hour).UTC(), Played: 42*time.Minute + 5*time.Second},
		"Played 9 days ago · 3 h in all":   {LastUsed: now.AddDate(0, 0, -9), Played: 200 * time.Minute},
		"Played in Nov 2025":               {LastUsed: now.AddDate(0, -4, 0)},
	} {
		if got := describeLastPlay(account, now); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAFamilysAvatarsAllDiffer(t *testing.T) {
	var accounts []model.Account
	for _, user := range []string{"alice", "bob", "crash", "dot", "eve", "fay", "gus", "hal", "ida"} {
		accounts = append(accounts, model.Account{User: user})
	}
	used := map[color.NRGBA]bool{}
	for _, colour := range coloursOf(accounts) {
		used[colour] = true
	}
	if len(used) != len(accounts) {
		t.Errorf("%d accounts have %d colours", len(accounts), len(used))
	}
}
