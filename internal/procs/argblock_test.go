package procs

import (
	"slices"
	"testing"
)

func TestMacArgumentBlock(t *testing.T) {
	const block = "\x03\x00\x00\x00/games/Toon town\x00\x00\x00\x00Toon town\x00\x00-w\x00TTR_PLAYCOOKIE=x\x00"
	program, args := parseArgumentBlock([]byte(block))
	if program != "/games/Toon town" || !slices.Equal(args, []string{"Toon town", "", "-w"}) {
		t.Errorf("got %q and %q", program, args)
	}
	if program, args := parseArgumentBlock(nil); program != "" || args != nil {
		t.Errorf("no block gave %q and %q", program, args)
	}
}
