package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/image/font/gofont/goregular"

	"porthole/internal/config"
	"porthole/internal/dev/fonttest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/logs"
)

// newFontRig returns a rig whose first tab is named with a letter that only the test's fonts have, and the player's folder of fonts.
func newFontRig(t *testing.T) (r *rig, fonts string) {
	r = newRig(t, sandbox.Setup{})
	r.must(config.EditGame(r.home.ConfigFile, "ttr", func(g *config.Game) { g.Name = string(fonttest.Letter) }))
	r.desk.Env = append(r.desk.Env, "XDG_DATA_HOME="+filepath.Join(r.user, ".local/share"))
	return r, filepath.Join(r.user, ".local/share/fonts")
}

// putFont writes a font that always has the same time, as one does that is unpacked from an archive.
func (r *rig) putFont(path string, font []byte) {
	r.Helper()
	r.must(os.MkdirAll(filepath.Dir(path), 0o755))
	r.must(os.WriteFile(path, font, 0o644))
	r.must(os.Chtimes(path, time.Time{}, time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)))
}

// pictureOfTabs opens the window, and returns the pixels of its row of tabs.
func (r *rig) pictureOfTabs() []byte {
	r.Helper()
	window := r.startWindow()
	var last []byte
	r.await("the tabs to be painted", func() bool {
		if window.hasEnded() {
			r.Fatalf("Porthole ended with %v", window.ProcessState)
		}
		id := r.desk.Window("Porthole")
		if id == "" {
			return false
		}
		pixels, _ := r.desk.Command("import", "-silent", "-window", id, "-crop", "400x44+0+0", "-depth", "8", "gray:-").Output()
		isBlank := len(pixels) == 0 || bytes.Count(pixels, pixels[:1]) == len(pixels)
		isSteady := bytes.Equal(pixels, last)
		last = pixels
		return isSteady && !isBlank
	})
	r.must(window.Process.Signal(syscall.SIGTERM))
	if status := window.awaitStatus(); status != 0 {
		r.Fatalf("Porthole ended with status %d", status)
	}
	return last
}

func TestADamagedFontIsLeftOutAndTheSoundOnesServe(t *testing.T) {
	t.Parallel()
	r, fonts := newFontRig(t)
	withABox := r.pictureOfTabs()
	r.putFont(filepath.Join(fonts, "sound.ttf"), fonttest.Sound())
	withTheLetter := r.pictureOfTabs()
	if bytes.Equal(withABox, withTheLetter) {
		t.Fatal("the sound font was not used")
	}

	for damage, font := range fonttest.Damaged() {
		t.Run(damage, func(t *testing.T) {
			r, fonts := newFontRig(t)
			damaged := filepath.Join(fonts, "damaged.ttf") // its name puts it before the sound one
			r.putFont(damaged, font)
			r.putFont(filepath.Join(fonts, "sound.ttf"), fonttest.Sound())
			if !bytes.Equal(r.pictureOfTabs(), withTheLetter) {
				t.Error("the sound font was not used")
			}
			if log, _ := os.ReadFile(logs.OwnPath(r.home)); !strings.Contains(string(log), "damaged.ttf") {
				t.Error("the log does not name the font")
			}
			if left, err := os.ReadFile(damaged); err != nil || !bytes.Equal(left, font) {
				t.Errorf("the font was changed: %v", err)
			}
		})
	}
}

func TestAFontInAFolderOfFontconfigsIsLeftOutUntilItIsMended(t *testing.T) {
	t.Parallel()
	r, _ := newFontRig(t)
	withABox := r.pictureOfTabs()

	dir := t.TempDir()
	settings := filepath.Join(r.user, ".config/fontconfig/fonts.conf")
	r.must(os.MkdirAll(filepath.Dir(settings), 0o755))
	r.must(os.WriteFile(settings, []byte("<fontconfig><dir>"+dir+"</dir></fontconfig>"), 0o644))
	r.must(syscall.Mkfifo(filepath.Join(dir, "pipe.ttf"), 0o644))
	font := filepath.Join(dir, "deep", "font.ttf")
	r.putFont(font, fonttest.Damaged()[fonttest.OutlinesPastTheEnd])
	for _, start := range []string{"first", "second"} {
		if !bytes.Equal(r.pictureOfTabs(), withABox) {
			t.Errorf("the damaged font was used at the %s start", start)
		}
	}

	r.putFont(font, fonttest.Sound()) // of the same size and time
	if bytes.Equal(r.pictureOfTabs(), withABox) {
		t.Error("the mended font was not used")
	}
}

// Rot leaves a file's size and time as they were, so nothing but a panic can tell of it.
func TestAFontThatRotsOnTheDiskSpoilsOnlyOneStart(t *testing.T) {
	t.Parallel()
	r, fonts := newFontRig(t)
	boxes := r.catchMessageBoxes()
	for _, name := range []string{"a.ttf", "b.ttf", "c.ttf"} {
		r.putFont(filepath.Join(fonts, name), fonttest.Sound())
	}
	withTheLetter := r.pictureOfTabs()
	rotten := fonttest.Damaged()[fonttest.OutlinesPastTheEnd]

	// The scan loads the first font that it has found, and a panic there leaves the window its own fonts.
	r.putFont(filepath.Join(fonts, "a.ttf"), rotten)
	r.pictureOfTabs()
	if !bytes.Equal(r.pictureOfTabs(), withTheLetter) {
		t.Error("the sound fonts did not come back")
	}

	// Any other font is loaded only when its letter is wanted.
	r.putFont(filepath.Join(fonts, "a.ttf"), goregular.TTF)
	r.putFont(filepath.Join(fonts, "b.ttf"), rotten)
	r.startWindow().awaitStatus()
	r.awaitMessageBox(boxes, "crash.txt")
	if !bytes.Equal(r.pictureOfTabs(), withTheLetter) {
		t.Error("the sound font was not used after the crash")
	}
}

func TestFontsAreCheckedAlsoWhereTheHomeHasNoPlaceForThem(t *testing.T) {
	t.Parallel()
	r, fonts := newFontRig(t)
	r.putFont(filepath.Join(r.home.State, "fonts"), nil) // a file, where the folder belongs
	withABox := r.pictureOfTabs()
	r.putFont(filepath.Join(fonts, "damaged.ttf"), fonttest.Damaged()[fonttest.BackwardRange])
	r.putFont(filepath.Join(fonts, "sound.ttf"), fonttest.Sound())
	if bytes.Equal(r.pictureOfTabs(), withABox) {
		t.Error("the sound font was not used")
	}
}

func TestALinkToAMissingFontIsNamedInTheLog(t *testing.T) {
	t.Parallel()
	r, fonts := newFontRig(t)
	r.must(os.MkdirAll(fonts, 0o755))
	r.must(os.Symlink("nowhere", filepath.Join(fonts, "link.ttf")))
	r.pictureOfTabs()
	r.awaitLog("link.ttf")
}
