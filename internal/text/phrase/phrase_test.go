package phrase

import "testing"

func TestContains(t *testing.T) {
	for _, c := range []struct {
		text, name string
		want       bool
	}{
		{"Yesman invasion", "YESMEN", true},
		{"Micro\x03manager invasion", "micromanagers", true},
		{"Mover & Shaker invasion", "movers and shakers", true},
		{"Big Cheese invasion", "The Big Cheeses", true},
		{"Two-Face invasion", "two face", true},
		{"Witness invasion", "Witnesses", true},
		{"Flunky invasion", "Flunkies", true},
		{"GOLD fleet", "gold", true},
		{"Goldfish invasion", "gold", false},
		{"Big Wig invasion", "Big Cheese", false},
		{"Big Wig invasion", "the", false},
		{"Big Wig invasion", " - ", false},
		{"", "Flunky", false},
	} {
		if got := Of(c.text).Contains(Of(c.name)); got != c.want {
			t.Errorf("that %q contains %q is %v", c.text, c.name, got)
		}
	}
}
