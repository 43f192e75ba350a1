package companion

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func pictureOf(width, height int) []byte {
	picture := image.NewGray(image.Rect(0, 0, width, height))
	return encodePortrait(picture)
}

// claiming returns a small PNG whose header claims a size.
func claiming(width, height uint32) []byte {
	file := pictureOf(1, 1)
	binary.BigEndian.PutUint32(file[16:], width)
	binary.BigEndian.PutUint32(file[20:], height)
	binary.BigEndian.PutUint32(file[29:], crc32.ChecksumIEEE(file[12:29]))
	return file
}

func TestWhatIsNoPortrait(t *testing.T) {
	for want, file := range map[string][]byte{
		"not a PNG":             []byte("<!DOCTYPE html><h1>Sign in</h1>"),
		"20000 by 20000":        claiming(20000, 20000),
		"20000 by 1":            pictureOf(20000, 1),
		"1 by 1025":             pictureOf(1, 1025),
		"unexpected EOF":        pictureOf(64, 64)[:20],
		"not enough pixel data": claiming(500, 500),
	} {
		if _, err := decodePortrait(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAPortraitIsFittedIntoASquare(t *testing.T) {
	for _, file := range [][]byte{pictureOf(1024, 512), pictureOf(2, 1)} {
		portrait, err := decodePortrait(file)
		if err != nil || portrait.Bounds() != image.Rect(0, 0, PortraitSide, PortraitSide) {
			t.Fatal(err)
		}
		if portrait.At(64, 10) != (color.RGBA{}) || portrait.At(64, 64) != (color.RGBA{A: 0xff}) {
			t.Error("it is not in the middle, in its own shape")
		}
	}
}

// A studio is a Source that has only portraits. The look "bad" gets a web page.
type studio struct {
	Source

	requests atomic.Int32
}

func (s *studio) Portrait(_ context.Context, look string) ([]byte, error) {
	s.requests.Add(1)
	if look == "bad" {
		return []byte("<html>"), nil
	}
	return pictureOf(8, 8), nil
}

type albumRig struct {
	*testing.T
	*Album

	source studio
	users  []string
}

func withAlbum(t *testing.T, test func(*albumRig)) {
	synctest.Test(t, func(t *testing.T) {
		r := &albumRig{T: t, users: []string{"alice", "Alice", "bob"}}
		r.Album = NewAlbum("ttr", Store{State: t.TempDir()}, func() []string { return r.users })
		test(r)
	})
}

func (r *albumRig) reopen() { r.Album = NewAlbum("ttr", r.store, r.remembered) }

// see updates the album before the portraits have come, and after.
func (r *albumRig) see(cards ...Card) {
	for range 2 {
		r.Update(r.Context(), &r.source, r.users, cards)
		synctest.Wait()
	}
}

func (r *albumRig) files() (contents [][]byte) {
	_ = filepath.WalkDir(r.store.State, func(path string, _ fs.DirEntry, _ error) error {
		if content, err := os.ReadFile(path); err == nil {
			contents = append(contents, content)
		}
		return nil
	})
	return contents
}

func playing(user, name, look string) Card {
	return Card{User: user, Status: Playing, Toon: Toon{Face: Face{ID: name, Name: name, Look: look}}}
}

func TestOnlyARememberedAccountsLastToonIsKept(t *testing.T) {
	withAlbum(t, func(r *albumRig) {
		r.see(playing("alice", "Snoozy", "00"))
		r.see(playing("alice", "Dizzy", "01"), playing("Alice", "Bobbin", "bad"),
			playing("guest", "Guest", "02"), playing("", "Stray", "03"))
		if r.PortraitOf("02") == nil || r.PortraitOf("03") == nil || len(r.files()) != 2 {
			t.Errorf("%d files", len(r.files()))
		}

		r.reopen()
		r.see()
		last := r.LastToons()
		one, other := last["alice"], last["Alice"]
		if one.Name != "Dizzy" || one.Portrait == nil || other.Name != "Bobbin" || other.Portrait != nil {
			t.Errorf("the last toons are %+v", last)
		}
		r.see(playing("alice", "Dizzy", "01"))
		if got := r.source.requests.Load(); got != 5 {
			t.Errorf("%d requests, want one for each look", got)
		}

		if err := r.store.Forget("ttr", "alice"); err != nil || len(r.files()) != 1 || bytes.Contains(r.files()[0], []byte("Dizzy")) {
			t.Errorf("after Forget: %v, and %d files", err, len(r.files()))
		}
	})
}

func TestAToonThatIsSavedJustAsItsAccountIsForgottenGoesToo(t *testing.T) {
	withAlbum(t, func(r *albumRig) {
		r.Update(t.Context(), &r.source, []string{"just forgotten"}, []Card{playing("just forgotten", "Dizzy", "")})
		if len(r.files()) != 0 {
			t.Error("it stayed")
		}
	})
}

func TestADamagedToonIsReplaced(t *testing.T) {
	withAlbum(t, func(r *albumRig) {
		r.see(playing("alice", "Snoozy", "00"))
		if err := os.WriteFile(r.store.file("ttr", "alice").Path, []byte("{"), 0o600); err != nil {
			t.Fatal(err)
		}
		r.reopen()
		r.see(playing("alice", "Dizzy", "01"))
		if got := r.store.load("ttr", "alice"); got.Name != "Dizzy" {
			t.Errorf("the file has %+v", got)
		}
	})
}

func TestPortraitsAreBounded(t *testing.T) {
	withAlbum(t, func(r *albumRig) {
		for range 15 * 60 {
			r.see(playing("alice", "Dizzy", "bad"))
			time.Sleep(time.Second)
		}
		if got := r.source.requests.Load(); got != 2 {
			t.Errorf("a missing portrait was asked for %d times in 15 minutes", got)
		}
		for i := range 3 * mostDownloads {
			r.see(playing("alice", "Dizzy", fmt.Sprint(i)))
			time.Sleep(time.Second)
		}
		if len(r.downloads) > mostDownloads || len(r.files()) != 1 {
			t.Errorf("%d portraits in memory, and %d files", len(r.downloads), len(r.files()))
		}
	})
}
