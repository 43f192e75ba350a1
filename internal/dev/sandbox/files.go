package sandbox

import (
	"bytes"
	"crypto/sha1"
	"crypto/sha256"
	"fmt"
	"hash/crc32"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"time"
)

// File is one file of a published game.
type File struct {
	Name    string
	Content Content
	// Only lists Toontown's platform keys; none means all.
	Only []string
	// Deltas are BSDIFF40 patches to it.
	Deltas []Delta
	// Unlisted serves it without naming it in the manifest, as Pirates has done with its program.
	Unlisted bool
}

// Delta is a patch, and the older content that it applies to.
type Delta struct {
	From, Patch []byte
}

// A fileStore holds downloads by their decoded names.
type fileStore struct{ files sync.Map }

// A storedFile has an entity tag, so that If-Range works as on a real server.
type storedFile struct {
	data []byte
	tag  string
}

func (s *fileStore) put(name string, data []byte) {
	tag := fmt.Sprintf(`"%x-%x"`, len(data), crc32.ChecksumIEEE(data))
	s.files.Store(name, storedFile{data: data, tag: tag})
}

func (s *fileStore) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	stored, ok := s.files.Load(r.PathValue("name"))
	if !ok {
		htmlError(w, http.StatusNotFound)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	file := stored.(storedFile)
	w.Header().Set("ETag", file.tag)
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(file.data))
}

func sha1Of(data []byte) string { return fmt.Sprintf("%x", sha1.Sum(data)) }

func (s *Sandbox) serveToontownFiles(mux *http.ServeMux) {
	list := func(folder string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			reply(w, http.StatusOK, []string{"http://" + r.Host + folder})
		}
	}
	mux.Handle("GET /api/mirrors", list("/mirror-one/"))
	mux.Handle("GET /cdn/mirrors.txt", list("/mirror-two"))
	for _, folder := range []string{"/cdn/", "/mirror-one/", "/mirror-two/", "/patches/"} {
		mux.Handle("GET "+folder+"{name...}", &s.toontownFiles)
	}
}

// PublishToontown makes these files the game that Toontown's usual manifest lists.
func (s *Sandbox) PublishToontown(files ...File) {
	s.PublishToontownAt("content/patchmanifest.txt", files...)
}

// PublishToontownAt publishes a manifest under another name.
func (s *Sandbox) PublishToontownAt(name string, files ...File) {
	manifest := object{}
	for _, f := range files {
		hash := sha1Of(f.Content.Data)
		remote := fmt.Sprintf("%s.%.10s.bz2", f.Name, hash)
		s.toontownFiles.put(remote, f.Content.Packed)
		patches := object{}
		for _, delta := range f.Deltas {
			from, packed := sha1Of(delta.From), Pack(delta.Patch).Packed
			remote := fmt.Sprintf("%s.%.10s_from_%.5s.bsdiff.bz2", f.Name, hash, from)
			s.toontownFiles.put(remote, packed)
			patches[from] = object{"filename": url.PathEscape(remote), "patchHash": sha1Of(delta.Patch), "compPatchHash": sha1Of(packed)}
		}
		entry := object{"dl": url.PathEscape(remote), "hash": hash, "compHash": sha1Of(f.Content.Packed), "patches": patches}
		if f.Only != nil {
			entry["only"] = f.Only
		}
		manifest[f.Name] = entry
	}
	s.toontownFiles.put(name, encode(manifest))
}

// PublishPirates makes these files the game for one of Pirates' platform folders. exec may be empty.
func (s *Sandbox) PublishPirates(folder, exec string, files ...File) {
	listed := object{}
	for _, f := range files {
		s.piratesFiles.put(folder+"/"+f.Name+".bz2", f.Content.Packed)
		if !f.Unlisted {
			listed[f.Name] = object{"hash": fmt.Sprintf("%x", sha256.Sum256(f.Content.Data))[:7], "patches": []string{}}
		}
	}
	manifest := object{"files": listed, "server-version": "1.0.0"}
	if exec != "" {
		manifest["exec"] = exec
	}
	s.piratesFiles.put(folder+"/patcher.json", encode(manifest))
}

// publishPractice publishes both games, with archives of about size bytes and scripts for programs.
func (s *Sandbox) publishPractice(game string, size int) {
	var archives []File
	for i := range 6 {
		name := fmt.Sprintf("phase_%d.mf", i+3)
		archives = append(archives, File{Name: name, Content: Filler(name, size)})
	}
	script := Pack(fmt.Appendf(nil, "#!/bin/sh\nexec \"%s\" %s \"$0\" \"$@\"\n", game, GameArgument))
	s.PublishToontown(slices.Concat(archives, []File{
		{Name: "TTREngine", Content: script, Only: []string{"linux", "linux2"}},
		{Name: "TTREngine64.exe", Content: script, Only: []string{"win64"}},
		{Name: "Toontown Rewritten", Content: script, Only: []string{"darwin"}},
		{Name: "Toontown Rewritten.zip", Only: []string{"darwin"}, Content: Zip(
			Member{Name: "Toontown Rewritten.app/Contents/MacOS/TTREngine", Mode: 0o755, Body: string(script.Data)},
			Member{Name: "Toontown Rewritten.app/Contents/Info.plist", Mode: 0o644, Body: "<plist/>"},
		)},
	})...)
	for i := range archives {
		archives[i].Name = "resources/default/" + archives[i].Name
	}
	with := func(program File) []File { return append(slices.Clone(archives), program) }
	s.PublishPirates("linux2", "", with(File{Name: "tlopo", Content: script, Unlisted: true})...)
	s.PublishPirates("win64", "", with(File{Name: "tlopo.exe", Content: script})...)
	s.PublishPirates("mac", "", with(File{Name: "The Legend of Pirates Online", Content: script})...)
}
