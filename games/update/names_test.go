package update_test

import (
	"fmt"
	"io/fs"
	"net/http"
	"strings"
	"testing"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/dev/sandbox"
)

func TestUnsafePathsRefuseTheUpdate(t *testing.T) {
	for platform, lists := range map[games.Platform][]string{
		games.Linux: {
			"../up", "a/../../up", "/etc/x", "C:/x", "C:x", `a\b`, "", "a//b", "a\x00",
			".porthole/journal.json", ".PortHole", "a|a/b",
		},
		games.Windows: {"aux.mf", "d/COM1", "nul .txt", "ab:stream", "dot.", "what?", "PORTHO~1/x", "Read.me|read.ME"},
		games.MacOS:   {"ab:c", "A|a", "caf\u00e9|cafe\u0301"},
	} {
		for _, list := range lists {
			run(t, string(platform)+" "+list, func(r *rig) {
				r.setPlatform(platform)
				r.install(text("good", "old"))
				files := []sandbox.File{text("good", "new")}
				for name := range strings.SplitSeq(list, "|") {
					files = append(files, text(name, "x"))
				}
				r.box.PublishToontown(files...)
				r.update("failed: …the path…refused")
				r.checkFolder(text("good", "old"))
			})
		}
	}
	run(t, "exec", func(r *rig) {
		r.asPirates()
		r.box.PublishPirates("linux2", "../../bin/sh", text("a", "1"))
		r.update(`failed: …"../../bin/sh" leads out…`)
	})
	for name, member := range map[string]sandbox.Member{
		"climbs":   {Name: "../up"},
		"absolute": {Name: "/up"},
		"replaces": {Name: "good"},
		"link out": {Name: "G.app/link", Mode: fs.ModeSymlink, Body: "../../up"},
		"link abs": {Name: "G.app/link", Mode: fs.ModeSymlink, Body: "/etc"},
		"link sly": {Name: "G.app/link", Mode: fs.ModeSymlink, Body: "other/../x"},
	} {
		run(t, "zip "+name, func(r *rig) {
			r.setPlatform(games.MacOS)
			r.box.PublishToontown(text("good", "1"), sandbox.File{Name: "G.app.zip", Content: sandbox.Zip(member)})
			r.update("failed: could not install G.app.zip: the path…refused")
			r.checkFolder()
		})
	}
}

func TestUnusableManifests(t *testing.T) {
	var many strings.Builder
	for i := range update.MaxEntries {
		fmt.Fprintf(&many, `"%d":{},`, i)
	}
	for name, c := range map[string]struct{ manifest, says string }{
		"empty object": {"{}", "it is empty"},
		"null":         {"null", "it is empty"},
		"nothing":      {"", "empty reply"},
		"HTML":         {"<html>", "web page"},
		"a list":       {"[1]", "cannot read"},
		"no hash":      {`{"a":{"dl":"a.bz2"}}`, "entry for a is wrong"},
		"too many":     {"{" + many.String() + `"last":{}}`, "100,000 entries"},
		"too large":    {strings.Repeat(" ", 16<<20) + "{}", "over 16 MiB"},
	} {
		run(t, name, func(r *rig) {
			r.install(text("a", "1"))
			r.onDownload("patchmanifest", body(http.StatusOK, c.manifest))
			r.update("failed: could not get the list…" + c.says + "…")
			if !update.IsWhole(r.Dir) {
				r.Error("the install is not whole")
			}
		})
	}
}
