package fonts

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"golang.org/x/image/font/gofont/goregular"

	"porthole/internal/dev/fonttest"
	"porthole/internal/dev/suite"
	"porthole/internal/disk"
)

func TestMain(m *testing.M) {
	RunChecker()
	suite.Of(m).Run()
}

func putFile(t *testing.T, name string, content []byte) file {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return file{Path: path, Size: int64(len(content))}
}

func TestEachDamageIsFoundAndNotBlamedOnTheNextFile(t *testing.T) {
	for damage, font := range fonttest.Damaged() {
		t.Run(damage, func(t *testing.T) {
			var trials []trial
			for _, content := range [][]byte{font, goregular.TTF, []byte("a licence"), nil} {
				trials = append(trials, trial{file: putFile(t, "font.ttf", content), ThoroughUntil: time.Hour})
			}
			results := check(trials)
			if len(results) != len(trials) || results[0].Damage == "" {
				t.Fatalf("the results are %+v", results)
			}
			t.Log(results[0].Damage)
			for _, sound := range results[1:] {
				if sound.verdict != (verdict{WasThorough: true}) {
					t.Errorf("after it comes %+v", sound)
				}
			}
		})
	}
}

func TestWithNoTimeLeftTheQuickTrialIsStillMade(t *testing.T) {
	damaged := fonttest.Damaged()
	results := check([]trial{
		{file: putFile(t, "backward.ttf", damaged[fonttest.BackwardRange])},
		{file: putFile(t, "short.ttf", goregular.TTF[:len(goregular.TTF)/2])},
		{file: putFile(t, "sound.ttf", goregular.TTF)},
	})
	if len(results) != 3 || results[0].Damage == "" || results[1].Damage == "" || results[2].verdict != (verdict{}) {
		t.Errorf("the results are %+v", results)
	}
}

func TestAnOrdinaryStartTriesNothing(t *testing.T) {
	dir := t.TempDir()
	files := []file{putFile(t, "sound.ttf", goregular.TTF), putFile(t, "damaged.ttf", fonttest.Damaged()[fonttest.BackwardRange])}
	if runtime.GOOS == "linux" { // the others allow only Unicode in a name
		files = append(files, putFile(t, "Zo\xeb.ttf", goregular.TTF))
	}
	first := loadRecord(dir)
	first.note(check(first.plan(files)))
	first.save(dir)

	second := loadRecord(dir)
	if trials, damaged := second.plan(files), second.damagedAmong(files); len(trials) != 0 || len(damaged) != 1 {
		t.Errorf("it would try %+v, and leave out %+v", trials, damaged)
	}
}

func TestFontscanReadsAndWritesTheIndexThatWeKnow(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux lets a test name a folder of fonts")
	}
	data, dir := t.TempDir(), t.TempDir()
	t.Setenv("XDG_DATA_HOME", data)
	sound, damaged := filepath.Join(data, "fonts", "sound.ttf"), filepath.Join(data, "fonts", "damaged.ttf")
	for path, font := range map[string][]byte{sound: fonttest.Sound(), damaged: fonttest.Damaged()[fonttest.BackwardRange]} {
		if err := disk.Write(path, font, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	Load(dir, "")
	const lengthWithoutPath = 2 + 8
	entries := readIndex(dir)
	if len(entries[damaged]) != lengthWithoutPath+len(damaged) || len(entries[sound]) <= lengthWithoutPath+len(sound) {
		t.Errorf("the damaged font's entry is %q, and the sound one's %q", entries[damaged], entries[sound])
	}
}
