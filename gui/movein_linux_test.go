package gui

import (
	"path/filepath"
	"testing"

	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/winetest"
	"porthole/internal/disk"
)

func withoutCommand(game string) func(*rig) {
	return func(r *rig) { r.byHand(game, func(g *config.Game) { g.Command, g.Dir = config.Words{}, "" }) }
}

func TestWithSeveralCopiesOfClashThePlayerChooses(t *testing.T) {
	const bottle = ".local/share/bottles/bottles/Games"
	h := winetest.NewHome(t)
	h.Clash(".wine")
	inBottle := h.Clash(bottle)
	h.Write(bottle+"/bottle.yml", "Name: Games\nLimit_System_Environment: true\n")
	h.Runner("bin/bottles-cli")
	r := newRig(t, sandbox.Setup{}, withoutCommand("clash"))
	r.tap("Corporate Clash")
	r.tap("Choose a copy")
	r.see("Which copy do you play?")
	r.seeNo("is not installed")
	r.tap("Wine")
	r.tap("Use this one")
	r.see("Install and update this game")
	r.login("clash", "alice", false)
	r.see("needs Wine, which was not found")

	withoutCommand("clash")(r)
	r.reload()
	r.press("<Return>")
	r.tap("Use this one")
	r.tap("Let the login through")
	r.idle()
	if visits := r.box.Visits(); len(visits) != 1 || visits[0].Dir != inBottle || r.entry("clash").Dir != inBottle {
		t.Errorf("%d games started, and dir is %s", len(visits), r.entry("clash").Dir)
	}

	r.openForm("Game settings")
	r.see("Porthole starts the game with Bottles")
	r.press("<Escape>")
	r.tap("Open Clash's launcher")
	r.see("cannot find Corporate Clash's own launcher")
	r.button("Find out more")
	h.Write(filepath.Join(bottle, winetest.ClashFolder, "new_launcher.exe"), "#!/bin/sh\n: >opened")
	r.tap("Open Clash's launcher")
	r.until("the launcher", func() bool { return disk.IsFileIn(inBottle, "opened") })
}

func TestPiratesWindowsBuildIsOfferedAndPlayed(t *testing.T) {
	h := winetest.NewHome(t)
	h.Write(".wine/drive_c/Program Files/TLOPO/tlopo.exe", "an old version")
	h.Runner("bin/wine")
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, withoutCommand("tlopo"))
	r.login("tlopo", "alice", false)
	r.see("Wine has its Windows build in")
	r.tap("Use that copy")
	r.idle()
	if visits := r.box.Visits(); len(visits) != 1 || visits[0].Env["WINEPREFIX"] != h.Path(".wine") {
		t.Errorf("%d games started", len(visits))
	}
}

func TestASeparateCopyBringsThePlayersFiles(t *testing.T) {
	const official = ".var/app/com.toontownrewritten.Launcher/data/"
	h := winetest.NewHome(t)
	h.Write(official+"TTREngine", "old")
	h.Write(official+"resources/mine.mf", "a pack")
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, withoutCommand("ttr"))
	r.tap("Install now")
	r.tap("Make a separate copy instead, with my own files")
	r.see("The game is ready")
	r.tap("Packs")
	r.see("[mine.mf]")
	if disk.IsFileIn(h.Path(official), "phase_3.mf") {
		t.Error("the official install was updated")
	}
}
