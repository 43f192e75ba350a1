package sandbox

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"

	"aead.dev/minisign"
)

const (
	releaseListName = "latest.json"
	// ReleasePage is the page of every practice release. Its name is reserved, and so leads nowhere.
	ReleasePage = "https://porthole.example/download"
)

// Release is a version of Porthole.
type Release struct {
	Version, Notes string
	// Installer is the content of its Windows installer.
	Installer []byte
	// IsForged has it signed with another key than ReleaseKey's.
	IsForged bool
}

// practiceKeys returns the same pair for the same seed, so that a program can be built with a key before its sandbox starts.
func practiceKeys(seed byte) (minisign.PublicKey, minisign.PrivateKey) {
	public, private, err := minisign.GenerateKey(rand.NewChaCha8([32]byte{seed}))
	return public, must(private, err)
}

// ReleaseKey returns the public key of the practice releases.
func ReleaseKey() string {
	public, _ := practiceKeys(0)
	return public.String()
}

func newReleases(s *Sandbox) *http.ServeMux {
	mux := http.NewServeMux()
	mux.Handle("GET /{name}", &s.releaseFiles)
	return mux
}

// PublishRelease makes a release the latest.
func (s *Sandbox) PublishRelease(r Release) {
	name := "porthole-" + r.Version + "-windows-setup.exe"
	s.PutReleaseFile(name, r.Installer)
	installer := object{
		"kind":   "windows-setup.exe",
		"url":    strings.TrimSuffix(s.ReleaseList, releaseListName) + name,
		"size":   len(r.Installer),
		"sha256": fmt.Sprintf("%x", sha256.Sum256(r.Installer)),
	}
	list := object{"version": r.Version, "notes": r.Notes, "page": ReleasePage, "packages": []object{installer}}
	s.PublishReleaseList(append(encode(list), '\n'), r.IsForged)
}

// PublishReleaseList signs and publishes a list, whether or not it makes sense.
func (s *Sandbox) PublishReleaseList(list []byte, isForged bool) {
	s.PutReleaseFile(releaseListName, list)
	s.PutReleaseFile(releaseListName+".minisig", SignRelease(list, isForged))
}

// SignRelease returns a list's signature.
func SignRelease(list []byte, isForged bool) []byte {
	_, private := practiceKeys(0)
	if isForged {
		_, private = practiceKeys(1)
	}
	return minisign.Sign(private, list)
}

// PutReleaseFile serves a file beside the list, or in its place.
func (s *Sandbox) PutReleaseFile(name string, content []byte) { s.releaseFiles.put(name, content) }
