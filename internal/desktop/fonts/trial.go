package fonts

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"os"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/go-text/render"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
	"github.com/go-text/typesetting/fontscan"

	"porthole/internal/disk"
)

// tryFile does with a file what the window may come to do, and so may panic or never return.
// What go-text itself refuses with an error is no damage, since it passes over that in the window too.
func tryFile(path string, thoroughUntil time.Time, watch *watchdog) (wasThorough bool, err error) {
	if !disk.IsFileAt(path) {
		return false, errors.New("it is not a file")
	}
	content, err := os.Open(path)
	if err != nil {
		return false, err // at such a file fontscan would give up all the others
	}
	defer content.Close()
	info, err := content.Stat()
	if err != nil {
		return false, err
	}
	beginStep := func() { watch.beginStep(info.Size()) }

	beginStep()
	if err := checkTablesAreInside(content, info.Size()); err != nil {
		return false, err
	}
	loaders, _ := opentype.NewLoaders(content)
	for _, loader := range loaders {
		beginStep()
		if err := tryScanning(loader); err != nil {
			return false, err
		}
	}
	mayGoOn := func() bool {
		beginStep()
		return time.Now().Before(thoroughUntil)
	}
	for _, loader := range loaders {
		if finished := tryDrawing(loader, mayGoOn); !finished {
			return false, nil
		}
	}
	return true, nil
}

var errPastTheEnd = errors.New("is past the end of the file")

// A boundsChecker is a file that, once isDry, only says whether a part of it could be read.
type boundsChecker struct {
	*os.File

	size  int64
	isDry bool
}

// ReadAt implements io.ReaderAt.
func (b *boundsChecker) ReadAt(p []byte, offset int64) (int, error) {
	switch {
	case !b.isDry:
		return b.File.ReadAt(p, offset)
	case len(p) > 0 && offset+int64(len(p)) > b.size:
		return 0, errPastTheEnd
	default:
		return len(p), nil
	}
}

// checkTablesAreInside finds a file that was cut short, without reading its tables.
func checkTablesAreInside(content *os.File, size int64) error {
	bounds := &boundsChecker{File: content, size: size}
	loaders, _ := opentype.NewLoaders(bounds)
	bounds.isDry = true
	var buffer []byte
	for _, loader := range loaders {
		for _, tag := range loader.Tables() {
			var err error
			buffer, err = loader.RawTableTo(tag, buffer)
			// Nothing reads the signature, which comes last and which some makers of fonts cut off.
			if errors.Is(err, errPastTheEnd) && tag != opentype.MustNewTag("DSIG") {
				return fmt.Errorf("its table %q %w", tag, err)
			}
		}
	}
	return nil
}

// tryScanning does what fontscan does with every font at the start.
func tryScanning(loader *opentype.Loader) error {
	raw, _ := loader.RawTable(opentype.MustNewTag("OS/2"))
	_, _, _ = tables.ParseOs2(raw)
	letters := readCharacterMap(loader)
	if letters == nil {
		return nil
	}
	if ranger, hasRanges := letters.(font.CmapRuneRanger); hasRanges {
		isImpossible := func(ends [2]rune) bool { return ends[0] < 0 || ends[0] > ends[1] || ends[1] > unicode.MaxRune }
		if slices.ContainsFunc(ranger.RuneRanges(nil), isImpossible) {
			return errors.New("it has an impossible range of letters")
		}
	}
	description, _ := font.Describe(loader, nil)
	fontscan.NewFontMap(quiet).AddFace(&font.Face{Font: &font.Font{Cmap: letters}}, fontscan.Location{}, description)
	return nil
}

// readCharacterMap returns nil for a font that has none that go-text can use.
func readCharacterMap(loader *opentype.Loader) font.Cmap {
	raw, _ := loader.RawTable(opentype.MustNewTag("cmap"))
	table, _, err := tables.ParseCmap(raw)
	if err != nil {
		return nil
	}
	letters, _, err := font.ProcessCmap(table, tables.FPNone)
	if err != nil {
		return nil
	}
	return letters
}

// tryDrawing loads a font, and shapes and draws each of its letters as Fyne would. It asks mayGoOn before each step.
func tryDrawing(loader *opentype.Loader, mayGoOn func() bool) (finished bool) {
	if !mayGoOn() {
		return false
	}
	loaded, err := font.NewFont(loader)
	if err != nil {
		return true
	}
	face := font.NewFace(loaded)
	renderer := render.Renderer{FontSize: 14, Color: color.Black}
	canvas := image.NewRGBA(image.Rect(0, 0, 20, 20))
	const lettersInAStep = 32
	for letters := range slices.Chunk(oneLetterForEachGlyph(loaded), lettersInAStep) {
		if !mayGoOn() {
			return false
		}
		renderer.DrawString(asWords(letters), canvas, face)
	}
	return true
}

func oneLetterForEachGlyph(loaded *font.Font) (letters []rune) {
	seen := map[font.GID]bool{}
	for all := loaded.Cmap.Iter(); all.Next(); {
		letter, glyph := all.Char()
		if !seen[glyph] && !unicode.In(letter, unicode.Cc, unicode.Zl, unicode.Zp) {
			seen[glyph] = true
			letters = append(letters, letter)
		}
	}
	return letters
}

// asWords joins the letters, so that the font's rules for joining them are tried, and puts a space before any other sign.
func asWords(letters []rune) string {
	var words strings.Builder
	for _, letter := range letters {
		if !unicode.IsLetter(letter) {
			words.WriteByte(' ')
		}
		words.WriteRune(letter)
	}
	return words.String()
}
