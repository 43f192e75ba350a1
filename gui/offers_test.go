package gui

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"porthole/games"
	"porthole/games/catalog"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/disk"
)

// These tests cancel the offer of a copy that another program has installed.

// useEmptyInstallFolders replaces the folders in which any system's official launchers install, so that no real copy is found.
func useEmptyInstallFolders(t *testing.T) {
	for _, variable := range []string{"HOME", "USERPROFILE", "LOCALAPPDATA", "ProgramFiles", "ProgramFiles(x86)"} {
		t.Setenv(variable, t.TempDir())
	}
}

// installOfficially puts an old copy of a game in each folder that its own launcher might use, and returns those folders.
func (r *rig) installOfficially(id string) []string {
	r.byHand(id, func(g *config.Game) { g.Dir = "" }) // a game whose folder was chosen is offered nothing
	game := r.gameInConfig(id)
	for _, dir := range game.OfficialDirs {
		r.write(filepath.Join(dir, filepath.FromSlash(game.Executables[0])), "an old version")
	}
	return game.OfficialDirs
}

func (r *rig) gameInConfig(id string) *games.Game {
	r.Helper()
	loaded, err := catalog.Load(r.home, r.box.Dial)
	r.must(err)
	game, err := loaded.Find(id)
	r.must(err)
	return game
}

// contentsOf returns what each file at or under some paths holds, by its path. A folder or a link has its type instead.
func (r *rig) contentsOf(paths []string) map[string]string {
	r.Helper()
	contents := map[string]string{}
	add := func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if !disk.IsFile(entry.Type()) {
			contents[path] = entry.Type().String()
			return nil
		}
		content, err := os.ReadFile(path)
		contents[path] = string(content)
		return err
	}
	for _, path := range paths {
		r.must(filepath.WalkDir(path, add))
	}
	return contents
}

// watchConfigAnd returns a check that config.toml and some installs are still as they are now.
func (r *rig) watchConfigAnd(installs []string) (wantUnchanged func()) {
	r.Helper()
	watched := append([]string{r.home.ConfigFile}, installs...)
	before := r.contentsOf(watched)
	return func() {
		r.Helper()
		after := r.contentsOf(watched)
		for path, content := range before {
			if after[path] != content {
				r.Errorf("%s has changed", path)
			}
		}
		for path := range after {
			_, wasThere := before[path]
			if !wasThere {
				r.Errorf("%s is new", path)
			}
		}
	}
}

// cancelOffer waits for an offer's title, presses Cancel, and checks that nothing was sent or said.
func (r *rig) cancelOffer(id, title string) {
	r.Helper()
	r.see(title)
	r.tap("Cancel")
	r.seeNo(title)
	r.idle()
	r.wantNoDownloadAndNoLogin()
	r.wantNoNotice(id)
}

func (r *rig) wantNoDownloadAndNoLogin() {
	r.Helper()
	for _, request := range r.box.Requests("") {
		for _, downloads := range []string{"/cdn/", "/patches/", "/download/"} {
			if strings.HasPrefix(request.Path, downloads) {
				r.Errorf("it downloaded %s", request.Path)
			}
		}
		if request.Body != "" {
			r.Errorf("it sent %q to %s", request.Body, request.Path)
		}
	}
	r.wantVisits("")
}

// wantNoNotice checks that neither a game's tab nor the banner has anything to tell.
func (r *rig) wantNoNotice(id string) {
	r.Helper()
	snapshot := r.w.model.Snapshot()
	game, _ := snapshot.Game(id)
	for _, said := range slices.Concat(game.Notices, game.Endings, snapshot.Warnings) {
		r.Errorf("the window says %q", said.Text)
	}
}

// wantPlayedFrom checks that alice's game has started, and that an install is the game's folder from now on.
func (r *rig) wantPlayedFrom(id, install string) {
	r.Helper()
	r.idle()
	r.wantVisits("alice")
	dir := r.entry(id).Dir
	if dir != install {
		r.Errorf("dir is %q, want %q", dir, install)
	}
}

func TestCancellingTheOfferOfOneInstall(t *testing.T) {
	const title = "Toontown Rewritten is already here"
	useEmptyInstallFolders(t)
	var installs []string
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, func(r *rig) { installs = r.installOfficially("ttr") })
	wantUnchanged := r.watchConfigAnd(installs)
	r.tap("Install now")
	r.cancelOffer("ttr", title)
	r.login("ttr", "alice", false)
	r.cancelOffer("ttr", title)
	wantUnchanged()

	r.tap("Play")
	r.tap("Use that copy")
	r.wantPlayedFrom("ttr", installs[0])
}

func TestCancellingTheChoiceOfSeveralInstalls(t *testing.T) {
	useEmptyInstallFolders(t)
	var installs []string
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3}, func(r *rig) {
		// Only the Windows build has two official folders, and any system can be set to play it.
		r.byHand("tlopo", func(g *config.Game) { g.Platform = string(games.Windows) })
		installs = r.installOfficially("tlopo")
	})
	wantUnchanged := r.watchConfigAnd(installs)
	r.login("tlopo", "alice", false)
	r.see(installs[0])
	r.see(installs[1])
	r.cancelOffer("tlopo", "Which copy do you play?")
	wantUnchanged()

	r.tap("Play")
	r.tap("Use this one")
	r.wantPlayedFrom("tlopo", installs[0])
}
