package gui

import (
	"path/filepath"
	"testing"

	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/winetest"
)

// Porthole cannot install Clash, so its tab has two more buttons that lead to the choice.
func TestCancellingTheChoiceOfACopyOfClash(t *testing.T) {
	const title = "Which copy do you play?"
	const bottle = ".local/share/bottles/bottles/Games"
	h := winetest.NewHome(t)
	inBottle := h.Clash(bottle)
	installs := []string{inBottle, h.Clash(".wine")}
	h.Write(filepath.Join(bottle, "bottle.yml"), "Name: Games\nLimit_System_Environment: true\n")
	h.Runner("bin/bottles-cli")
	r := newRig(t, sandbox.Setup{}, withoutCommand("clash"))
	wantUnchanged := r.watchConfigAnd(installs)
	r.tap("Corporate Clash")
	r.tap("Open Clash's launcher")
	r.cancelOffer("clash", title)
	r.tap("Choose a copy")
	r.cancelOffer("clash", title)
	r.login("clash", "alice", false)
	r.cancelOffer("clash", title)
	wantUnchanged()

	r.tap("Play")
	r.tap("Use this one")
	r.tap("Let the login through")
	r.wantPlayedFrom("clash", inBottle)
}
