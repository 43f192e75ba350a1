package tlopo

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"porthole/games"
	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/install/wine"
	"porthole/internal/install/wine/helpers"
	"porthole/internal/text/pasted"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

var platformFolders = map[games.Platform]string{games.Windows: "win64", games.MacOS: "mac", games.Linux: "linux2"}

var errNoLinuxBuild = errors.New("the game's site has no Linux build (HTTP 404). The Windows build runs under Wine, " +
	`with platform = "windows" and wrapper = ["wine"] in config.toml`)

// source is the game's files for one platform.
type source struct {
	games.Site

	platform games.Platform
	// hasCommand says that the game's own program is not needed to play.
	hasCommand bool
}

// Manifest implements update.Source. The name is ignored, since each platform has only one manifest.
func (s source) Manifest(ctx context.Context, _ string) (*update.Manifest, error) {
	base := s.Download + "/" + platformFolders[s.platform]
	m, err := update.Fetch(ctx, s.Client, base+"/patcher.json", s.parse)
	if err == nil {
		m.Mirrors = func(context.Context) []string { return []string{base} }
	}
	if s.platform == games.Linux && web.IsNotFound(err) {
		return nil, &config.Suggestion{
			Problem: errNoLinuxBuild,
			Words:   "This game has no Linux build right now. Its Windows build runs here if you have Wine installed.",
			Label:   "Use the Windows build",
			Change:  useWindowsBuild,
		}
	}
	return m, err
}

// useWindowsBuild puts wine just before the game, unless the wrapper or the game's prefix has a runner already.
func useWindowsBuild(entry *config.Game) {
	entry.Platform = string(games.Windows)
	words := wordsBeforeGame(entry.Wrapper)
	if entry.Args.HasPlaceholder() {
		words = append(words, wordsBeforeGame(entry.Args)...)
	}
	dir, _ := pasted.Path(entry.Dir) // a path that cannot be used is reported when the entry is loaded
	usesPrefixRunner := wine.IsInPrefix(dir) && !helpers.Find(words).HasRunner()
	if !usesPrefixRunner && !slices.ContainsFunc(words, helpers.IsKnownRunner) {
		entry.AddLastWrapper("wine")
	}
}

func wordsBeforeGame(typed config.Words) []string {
	if len(typed.List) == 1 && typed.HasPlaceholder() { // the whole line was pasted between the brackets
		typed = config.Words{Line: typed.List[0]}
	}
	words, _ := typed.Split()
	at := slices.IndexFunc(words, config.IsPlaceholder)
	if at < 0 {
		return words
	}
	return words[:at]
}

// parse leaves "patches" alone, since their format is unconfirmed.
func (s source) parse(data []byte) (*update.Manifest, error) {
	var patcher struct {
		Exec  string
		Files map[string]struct{ Hash web.Value }
	}
	if err := json.Unmarshal(data, &patcher); err != nil {
		return nil, update.ErrNotAManifest
	}
	if len(patcher.Files) > update.MaxEntries {
		return nil, update.ErrTooManyEntries
	}
	// If the manifest names no program, it is the first known one that is listed, or else the likeliest.
	known := programs(s.platform)
	firstListed := slices.IndexFunc(known, func(name string) bool { return patcher.Files[name].Hash != "" })
	program := cmp.Or(strings.TrimPrefix(patcher.Exec, "./"), known[max(firstListed, 0)])
	m := &update.Manifest{NewHash: sha256.New, Exec: program}
	for _, name := range slices.Sorted(maps.Keys(patcher.Files)) {
		digest, err := update.Digest(string(patcher.Files[name].Hash), 7, 64)
		if err != nil {
			return nil, fmt.Errorf("its entry for %s is wrong: %w", plain.Line(name), err)
		}
		m.Files = append(m.Files, newFile(name, digest))
	}
	// The Linux manifest has been seen to leave out the program, which was served all the same.
	if _, listed := patcher.Files[m.Exec]; !listed && len(m.Files) > 0 {
		unlisted := newFile(m.Exec, "")
		unlisted.Optional = s.hasCommand
		m.Files = append(m.Files, unlisted)
	}
	return m, nil
}

func newFile(name, digest string) update.File {
	remote := (&url.URL{Path: name + ".bz2"}).EscapedPath()
	return update.File{Path: name, Download: update.Download{Remote: remote, Hash: digest}}
}
