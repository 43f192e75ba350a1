package ttr

import (
	"context"
	"crypto/sha1"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/clock"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

const (
	usualManifest = "content/patchmanifest.txt"
	maxMirrors    = 6
)

// source is the game's files for one platform.
type source struct {
	games.Site

	platform games.Platform
}

// Manifest implements update.Source.
func (s source) Manifest(ctx context.Context, name string) (*update.Manifest, error) {
	// The server has been seen to name its manifest without the .txt, so that ending is tried too.
	tries := []string{name, name + ".txt", usualManifest}
	if emptyIfUsual(name) == "" {
		tries = []string{usualManifest}
	}
	parseForPlatform := func(data []byte) (*update.Manifest, error) { return parse(data, s.platform) }
	for i := 0; ; i++ {
		m, err := update.Fetch(ctx, s.Client, s.CDN+"/"+tries[i], parseForPlatform)
		if err == nil {
			m.Name = emptyIfUsual(tries[i])
			m.Mirrors = s.mirrors
		}
		if !web.IsNotFound(err) || i == len(tries)-1 {
			return m, err
		}
	}
}

func emptyIfUsual(name string) string {
	if name == usualManifest {
		return ""
	}
	return name
}

// Resolve returns the name to ask for a manifest that a login has named, or why it cannot be followed.
// A login that names none means the usual one.
func (s source) Resolve(named string) (string, error) {
	if named == "" {
		return "", nil
	}
	name := strings.TrimPrefix(strings.TrimPrefix(named, s.CDN+"/"), "/")
	if !fs.ValidPath(name) || strings.ContainsAny(name, `:\%#`) {
		return "", fmt.Errorf("the login named a manifest outside the game's own site (%s), which was ignored", plain.Line(named))
	}
	return emptyIfUsual(name), nil
}

// Follows reports whether asking for name would give the manifest that is being followed.
func (source) Follows(name, followed string) bool {
	return name == followed || emptyIfUsual(name+".txt") == followed
}

// mirrors returns the addresses to download from. It waits out an outage only when there is no other place to download from.
func (s source) mirrors(ctx context.Context) []string {
	const pause = 3 * time.Second
	for giveUp := time.Now().Add(web.OutagePatience); ; {
		lastTry := time.Now().After(giveUp)
		bases, outage := s.askForMirrors(ctx)
		if len(bases) > 0 || !outage || lastTry {
			return bases
		}
		if err := clock.Sleep(ctx, pause); err != nil {
			return bases
		}
	}
}

// askForMirrors asks for both lists at once, so that one that hangs costs its wait only once.
func (s source) askForMirrors(ctx context.Context) (bases []string, outage bool) {
	var lists [2][]string
	var failures [2]error // the other sources stand in for one that fails
	var asking sync.WaitGroup
	for i, address := range []string{s.API + "/mirrors", s.CDN + "/mirrors.txt"} {
		if !strings.HasPrefix(address, "/") { // it does when the entry has no such base address
			asking.Go(func() { lists[i], failures[i] = s.mirrorsAt(ctx, address) })
		}
	}
	asking.Wait()

	for _, base := range slices.Concat(lists[0], lists[1]) {
		base = strings.TrimRight(base, "/")
		if !slices.Contains(bases, base) && len(bases) < maxMirrors {
			bases = append(bases, base)
		}
	}
	if s.Download != "" && !slices.Contains(bases, s.Download) {
		bases = append(bases, s.Download)
	}
	return bases, slices.ContainsFunc(failures[:], web.IsOutage)
}

func (s source) mirrorsAt(ctx context.Context, address string) (list []string, err error) {
	reply, err := s.Client.Fetch(ctx, address, 0)
	if err == nil {
		err = reply.Decode(&list)
	}
	isLessSecure := func(mirror string) bool { return web.StepsDown(address, mirror) || web.StepsDown(s.CDN, mirror) }
	return slices.DeleteFunc(list, isLessSecure), err
}

type manifestEntry struct {
	DL       string
	Hash     string
	CompHash string
	Only     []string
	// Patches is decoded separately, so that a malformed delta does not spoil the entry: the whole file is downloaded instead.
	Patches json.RawMessage
}

type patchEntry struct {
	Filename      string
	PatchHash     string
	CompPatchHash string
}

func platformKeys(platform games.Platform) []string {
	switch {
	case platform == games.Linux:
		return []string{"linux", "linux2"}
	case platform == games.MacOS:
		return []string{"darwin"}
	case runtime.GOARCH == "386":
		return []string{"win32"}
	}
	return []string{"win64"}
}

func parse(data []byte, platform games.Platform) (*update.Manifest, error) {
	var entries map[string]json.RawMessage
	if err := json.Unmarshal(data, &entries); err != nil {
		return nil, update.ErrNotAManifest
	}
	if len(entries) > update.MaxEntries {
		return nil, update.ErrTooManyEntries
	}
	m := &update.Manifest{NewHash: sha1.New}
	keys := platformKeys(platform)
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		var e manifestEntry
		if err := json.Unmarshal(entries[name], &e); err != nil {
			return nil, fmt.Errorf("its entry for %s cannot be read", plain.Line(name))
		}
		if e.Only != nil && !slices.ContainsFunc(e.Only, func(key string) bool { return slices.Contains(keys, key) }) {
			continue
		}
		file, err := e.file(name, platform)
		if err != nil {
			return nil, fmt.Errorf("its entry for %s is wrong: %w", plain.Line(name), err)
		}
		m.Files = append(m.Files, file)
	}

	hasBundle := slices.ContainsFunc(m.Files, func(f update.File) bool { return f.Bundle })
	for _, program := range executables[platform] {
		if hasBundle || slices.ContainsFunc(m.Files, func(f update.File) bool { return f.Path == program }) {
			m.Exec = program
			break
		}
	}
	// The bundle's layout is unconfirmed. So where the flat program is listed too, a bundle that
	// cannot be used does not fail the update, and the flat program is started instead.
	if slices.ContainsFunc(m.Files, func(f update.File) bool { return f.Path == flatMacProgram }) {
		for i := range m.Files {
			if m.Files[i].Bundle {
				m.Files[i].Optional = true
				m.Files[i].Fallback = flatMacProgram
			}
		}
	}
	return m, nil
}

func (e manifestEntry) file(name string, platform games.Platform) (update.File, error) {
	whole, err := newDownload(e.DL, e.Hash, e.CompHash)
	file := update.File{Path: name, Download: whole, Deltas: map[string]update.Download{}}
	if platform == games.MacOS {
		// It is unconfirmed how the manifest names the bundle, so each likely name is accepted.
		if strings.HasSuffix(name, ".app") {
			file.Path += ".zip"
		}
		file.Bundle = strings.HasSuffix(file.Path, ".app.zip") || strings.HasSuffix(name, ".zip") && len(e.Only) == 1
	}
	var patches map[string]patchEntry
	_ = json.Unmarshal(e.Patches, &patches)
	for from, p := range patches {
		if delta, err := newDownload(p.Filename, p.PatchHash, p.CompPatchHash); err == nil {
			file.Deltas[strings.ToLower(from)] = delta
		}
	}
	return file, err
}

// newDownload takes remote as it stands: the manifest has percent-encoded it already.
func newDownload(remote, hash, packedHash string) (d update.Download, err error) {
	d.Remote = remote
	if remote == "" {
		return d, errors.New("it names no download")
	}
	d.Hash, err = update.Digest(hash, 40, 40)
	if err == nil && packedHash != "" {
		d.PackedHash, err = update.Digest(packedHash, 40, 40)
	}
	return d, err
}
