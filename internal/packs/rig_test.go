package packs_test

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"porthole/internal/dev/sandbox"
	"porthole/internal/fault"
	"porthole/internal/packs"
)

// A rig is a game whose folder does not exist yet, and a folder of downloads.
type rig struct {
	*testing.T
	packs.Folder

	root, downloads string
	running         bool
}

func newRig(t *testing.T) *rig {
	r := &rig{T: t, root: t.TempDir(), downloads: t.TempDir()}
	r.Folder = packs.Folder{GameDir: filepath.Join(r.root, "Zoë's game"), PacksDir: "resources/contentpacks", Guard: r.guard}
	return r
}

func (r *rig) guard() (func(), error) {
	if r.running {
		return nil, packs.ErrRunning
	}
	return func() {}, nil
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) write(path string, data []byte) string {
	r.must(os.MkdirAll(filepath.Dir(path), 0o755))
	r.must(os.WriteFile(path, data, 0o644))
	return path
}

func (r *rig) download(name string, data []byte) string {
	return r.write(filepath.Join(r.downloads, name), data)
}

func (r *rig) onPath(name string) string  { return filepath.Join(r.Path(), name) }
func (r *rig) offPath(name string) string { return filepath.Join(r.GameDir, packs.DisabledDir, name) }

// putOn and putOff copy a pack in by hand.
func (r *rig) putOn(name, text string)  { r.write(r.onPath(name), sandbox.ContentPack(text)) }
func (r *rig) putOff(name, text string) { r.write(r.offPath(name), sandbox.ContentPack(text)) }

func member(name, text string) sandbox.Member {
	return sandbox.Member{Name: name, Body: string(sandbox.ContentPack(text))}
}

func zipOf(members ...sandbox.Member) []byte { return sandbox.Zip(members...).Data }

func yes(string) (bool, error) { return true, nil }

// expect checks the list, written as "a.mf=text (b.mf=text)" with brackets around a pack that is off.
// It also checks that each pack is byte for byte the one with its text, and that no stage is left.
func (r *rig) expect(want string) {
	r.Helper()
	list, err := r.List()
	r.must(err)
	var got []string
	for _, pack := range list {
		path, before, after := r.onPath(pack.Name), "", ""
		if !pack.Enabled {
			path, before, after = r.offPath(pack.Name), "(", ")"
		}
		data, err := os.ReadFile(path)
		r.must(err)
		text := string(data[len(sandbox.ContentPack("")):])
		if string(data) != string(sandbox.ContentPack(text)) || pack.Size != int64(len(data)) {
			r.Errorf("%+v holds %x", pack, data)
		}
		got = append(got, before+pack.Name+"="+text+after)
	}
	if strings.Join(got, " ") != want {
		r.Errorf("the packs are %q, want %q", got, want)
	}
	for path := range r.tree() {
		if strings.Contains(path, ".unfinished") {
			r.Errorf("%s was left", path)
		}
	}
}

// tree returns the content of every file and folder in and around the game's folder.
func (r *rig) tree() map[string]string {
	found := map[string]string{}
	r.must(filepath.WalkDir(r.root, func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(path) // a folder has none
		found[path] = string(data)
		return err
	}))
	return found
}

// unchangedBy checks that an action changes nothing on the disk, and returns its error.
func (r *rig) unchangedBy(action func() error) error {
	r.Helper()
	before := r.tree()
	err := action()
	if after := r.tree(); !maps.Equal(before, after) {
		r.Errorf("with the error %v, the disk went from %q to %q", err, before, after)
	}
	return err
}

// refuses checks that an action changes nothing, and blames the player's input with all of the words.
func (r *rig) refuses(action func() error, words ...string) {
	r.Helper()
	err := r.unchangedBy(action)
	if fault.Of(err) != fault.WrongInput {
		r.Fatalf("want a refusal with %q, got %v", words, err)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			r.Errorf("%q does not say %q", err, word)
		}
	}
}

// adding returns the action of adding a file, with a yes to every question.
func (r *rig) adding(path string) func() error {
	return func() error {
		_, err := r.Add(r.Context(), path, yes)
		return err
	}
}
