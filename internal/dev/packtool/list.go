package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"porthole"
	"porthole/internal/release"
)

// releaseList returns the list that tells older Portholes of the packages in a folder.
func releaseList(args []string) ([]byte, error) {
	if len(args) != 4 {
		return nil, errors.New("too few or too many arguments for list: see go doc")
	}
	folder, notesFile, page, downloads := args[0], args[1], args[2], args[3]
	notes, err := os.ReadFile(notesFile)
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	version := porthole.App().Version
	list := release.List{News: release.News{Version: version, Notes: strings.TrimSpace(string(notes)), Page: page}}
	for _, entry := range entries {
		_, kind, isPackage := strings.Cut(entry.Name(), version)
		if !isPackage {
			continue
		}
		content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		list.Packages = append(list.Packages, release.Package{
			Kind:   strings.TrimLeft(kind, "-_."),
			URL:    strings.TrimSuffix(downloads, "/") + "/" + entry.Name(),
			Size:   int64(len(content)),
			SHA256: fmt.Sprintf("%x", sha256.Sum256(content)),
		})
	}
	if !slices.ContainsFunc(list.Packages, func(p release.Package) bool { return p.Kind == release.InstallerKind }) {
		return nil, fmt.Errorf("%s has no Windows installer of version %s", folder, version)
	}
	text, err := json.MarshalIndent(list, "", " ")
	return append(text, '\n'), err
}
