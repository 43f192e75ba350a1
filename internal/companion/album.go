package companion

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/png"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"golang.org/x/image/draw"
)

const (
	// retryPortraitAfter is how long a portrait that could not be had is left alone.
	retryPortraitAfter = 10 * time.Minute
	// mostDownloads bounds the portraits that are held in memory, beside those of the accounts' last toons.
	mostDownloads = 32
)

// Album has one game's portraits, and its accounts' last toons. It is safe for concurrent use,
// but only one goroutine may call Update.
type Album struct {
	game  string
	store Store
	// remembered reads which users are remembered at this moment.
	remembered func() []string

	mu        sync.Mutex
	last      map[string]Likeness  // by user, for each remembered one
	downloads map[string]*download // by look
}

type download struct {
	began time.Time
	// portrait is nil while it is under way, and if it has failed.
	portrait image.Image
}

// NewAlbum returns the album of the game with an id.
func NewAlbum(game string, store Store, remembered func() []string) *Album {
	return &Album{
		game:       game,
		store:      store,
		remembered: remembered,
		last:       map[string]Likeness{},
		downloads:  map[string]*download{},
	}
}

// LastToons returns the toon that each remembered user played last. One who has none has the zero Likeness.
func (a *Album) LastToons() map[string]Likeness {
	a.mu.Lock()
	defer a.mu.Unlock()
	return maps.Clone(a.last)
}

// PortraitOf returns the portrait of a look, or nil if the album does not have it.
func (a *Album) PortraitOf(look string) image.Image {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.portraitOf(look)
}

// portraitOf needs the lock held.
func (a *Album) portraitOf(look string) image.Image {
	for _, toon := range a.last {
		if toon.Look == look && toon.Portrait != nil {
			return toon.Portrait
		}
	}
	if d := a.downloads[look]; d != nil {
		return d.portrait
	}
	return nil
}

// Update reads the last toons of the remembered users, keeps the toons that are being played, and
// begins to download the portraits that those lack. It waits for the disk, but not for a server.
func (a *Album) Update(ctx context.Context, source Source, users []string, cards []Card) {
	a.readNewUsers(users)
	// An account can have two games for a moment. Only the later one counts, or the two would be saved in turn for ever.
	playing := map[string]Face{}
	for _, card := range cards {
		if card.Status == Playing {
			a.downloadIfMissing(ctx, source, card.Toon.Look)
			playing[card.User] = card.Toon.Face
		}
	}
	for user, face := range playing {
		if slices.Contains(users, user) {
			a.keep(user, Likeness{Face: face, Portrait: a.PortraitOf(face.Look)})
		}
	}
}

func (a *Album) readNewUsers(users []string) {
	a.mu.Lock()
	maps.DeleteFunc(a.last, func(user string, _ Likeness) bool { return !slices.Contains(users, user) })
	newUsers := slices.DeleteFunc(slices.Clone(users), func(user string) bool {
		_, hasBeenRead := a.last[user]
		return hasBeenRead
	})
	a.mu.Unlock()
	for _, user := range newUsers {
		a.setLast(user, a.store.load(a.game, user))
	}
}

func (a *Album) setLast(user string, toon Likeness) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.last[user] = toon
}

func (a *Album) keep(user string, toon Likeness) {
	last := a.LastToons()[user]
	if last.Face == toon.Face && (last.Portrait != nil || toon.Portrait == nil) {
		return
	}
	a.setLast(user, toon)
	err := a.store.save(a.game, user, toon)
	// Forget removes the account first and its toon second. So whichever of the two comes last deletes the file.
	if err == nil && !slices.Contains(a.remembered(), user) {
		err = a.store.Forget(a.game, user)
	}
	if err != nil {
		slog.Warn("an account's last toon was not saved", "error", err)
	}
}

func (a *Album) downloadIfMissing(ctx context.Context, source Source, look string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	earlier := a.downloads[look]
	wasJustTried := earlier != nil && time.Since(earlier.began) < retryPortraitAfter
	if look == "" || wasJustTried || a.portraitOf(look) != nil {
		return
	}
	if len(a.downloads) >= mostDownloads {
		byAge := func(x, y string) int { return a.downloads[x].began.Compare(a.downloads[y].began) }
		delete(a.downloads, slices.MinFunc(slices.Collect(maps.Keys(a.downloads)), byAge))
	}
	d := &download{began: time.Now()}
	a.downloads[look] = d
	go func() {
		portrait, err := fetchPortrait(ctx, source, look)
		if err != nil {
			slog.Info("a toon has no portrait", "error", err)
			return
		}
		a.mu.Lock()
		defer a.mu.Unlock()
		d.portrait = portrait
	}()
}

func fetchPortrait(ctx context.Context, source Source, look string) (image.Image, error) {
	file, err := source.Portrait(ctx, look)
	if err != nil {
		return nil, err
	}
	return decodePortrait(file)
}

const (
	// PortraitSide is the width and the height of every portrait that is kept, in pixels.
	PortraitSide = 128
	// longestSide bounds what is decoded. A small file can claim a size whose pixels would fill the memory.
	longestSide = 1024
)

// decodePortrait reads a PNG, and fits it into a square of PortraitSide.
func decodePortrait(file []byte) (image.Image, error) {
	header, err := png.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	longest := max(header.Width, header.Height)
	if longest > longestSide {
		return nil, fmt.Errorf("the picture is %d by %d pixels, which is too large", header.Width, header.Height)
	}
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	square := image.NewRGBA(image.Rect(0, 0, PortraitSide, PortraitSide))
	size := picture.Bounds().Size().Mul(PortraitSide).Div(longest)
	corner := square.Rect.Size().Sub(size).Div(2)
	draw.CatmullRom.Scale(square, image.Rectangle{Min: corner, Max: corner.Add(size)}, picture, picture.Bounds(), draw.Src, nil)
	return square, nil
}

func encodePortrait(portrait image.Image) []byte {
	if portrait == nil {
		return nil
	}
	var file bytes.Buffer
	_ = png.Encode(&file, portrait) // it fails only for an empty picture
	return file.Bytes()
}
