//go:build linux

package main

import (
	"bytes"
	"crypto/sha1"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"porthole/internal/dev/sandbox"
)

const (
	generateArgument = "--generate"
	megabyte         = 1_000_000
)

// sizes are in MB, and spread as a real game's are. Every other file is incompressible, 330 MB in all.
var sizes = []int{110, 100, 60, 70, 45, 49, 35, 35, 25, 25, 20, 18, 15, 13, 10, 10, 6, 6, 4, 4}

type manifest map[string]manifestEntry

type manifestEntry struct {
	DL       string                       `json:"dl"`
	Hash     string                       `json:"hash"`
	CompHash string                       `json:"compHash"`
	Patches  map[string]map[string]string `json:"patches,omitempty"`
}

// siteDir returns the folder of a generated game, laid out as its server. Generating is another
// process's job, because a child's peak memory counts from that of the process that starts it.
func (b *bench) siteDir(name string) string {
	if _, err := os.Stat(filepath.Join(b.cache, "done")); err != nil {
		fmt.Println("Generating the games in", b.cache)
		self, err := os.Executable()
		check(err)
		measure(exec.Command(self, generateArgument, b.cache))
	}
	return filepath.Join(b.cache, name)
}

func runGenerator() {
	if len(os.Args) != 3 || os.Args[1] != generateArgument {
		return
	}
	root := os.Args[2]
	check(os.RemoveAll(root))
	at := func(name string) string { return filepath.Join(root, name) }
	pieces := generateGame(at("game"))
	generateOneFile(at("one"), pieces)
	generateJoined(at("huge"), pieces, 600)
	generateDelta(at("delta"), generateJoined(at("before-delta"), pieces, 200))
	generateSmall(at("2000"), 2000)
	generateSmall(at("20000"), 20000)
	save(at("done"), nil)
	os.Exit(0)
}

func save(path string, data []byte) {
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, data, 0o644))
}

func (m manifest) save(site string) {
	data, err := json.Marshal(m)
	check(err)
	save(filepath.Join(site, "content", "patchmanifest.txt"), data)
}

func (m manifest) add(site, name string, content sandbox.Content) {
	save(filepath.Join(site, name+".bz2"), content.Packed)
	m[name] = manifestEntry{DL: name + ".bz2", Hash: sha1Of(content.Data), CompHash: sha1Of(content.Packed)}
}

func sha1Of(data []byte) string { return fmt.Sprintf("%x", sha1.Sum(data)) }

// generateGame takes its compressible half from real program code: the Go compiler's.
func generateGame(site string) []sandbox.Content {
	tools, err := exec.Command("go", "env", "GOTOOLDIR").Output()
	check(err)
	code, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(tools)), "compile"))
	check(err)

	pieces := make([]sandbox.Content, len(sizes))
	var packing errgroup.Group
	packing.SetLimit(runtime.NumCPU())
	for i, size := range sizes {
		packing.Go(func() (err error) {
			data := make([]byte, size*megabyte)
			if i%2 == 0 {
				_, _ = io.ReadFull(rand.NewChaCha8([32]byte{byte(i)}), data)
			} else {
				for n := copy(data, code[i*megabyte%len(code):]); n < len(data); {
					n += copy(data[n:], code)
				}
			}
			pieces[i], err = packWithBzip2(data)
			return err
		})
	}
	check(packing.Wait())
	m := manifest{}
	for i, piece := range pieces {
		m.add(site, fmt.Sprintf("phase_%c.mf", 'a'+i*7%len(sizes)), piece) // so that the names do not sort by size
	}
	m.save(site)
	return pieces
}

func packWithBzip2(data []byte) (sandbox.Content, error) {
	bzip2 := exec.Command("bzip2", "-9")
	bzip2.Stdin = bytes.NewReader(data)
	packed, err := bzip2.Output()
	return sandbox.Content{Data: data, Packed: packed}, err
}

// generateOneFile makes a game of one file of 120 MB in one bzip2 stream, half random bytes and half program code.
func generateOneFile(site string, pieces []sandbox.Content) {
	const half = 60 * megabyte
	content, err := packWithBzip2(slices.Concat(pieces[0].Data[:half], pieces[1].Data[:half]))
	check(err)
	m := manifest{}
	m.add(site, "one.mf", content)
	m.save(site)
}

// generateJoined makes a game of one file, from whole pieces and then a part of one.
func generateJoined(site string, pieces []sandbox.Content, megabytes int) []byte {
	var joined sandbox.Content
	for _, piece := range pieces {
		if len(joined.Data)+len(piece.Data) <= megabytes*megabyte {
			joined.Data = append(joined.Data, piece.Data...)
			joined.Packed = append(joined.Packed, piece.Packed...)
		}
	}
	rest := sandbox.Pack(pieces[0].Data[:megabytes*megabyte-len(joined.Data)])
	joined.Data = append(joined.Data, rest.Data...)
	joined.Packed = append(joined.Packed, rest.Packed...)
	m := manifest{}
	m.add(site, "one.mf", joined)
	m.save(site)
	return joined.Data
}

// generateDelta serves only the delta, so that falling back to the whole file would fail the run.
func generateDelta(site string, old []byte) {
	next := append(append([]byte(nil), old...), old[:2*megabyte]...)
	for i := 0; i < len(old); i += 997 {
		next[i]++
	}
	patch := sandbox.Pack(sandbox.Diff(old, next).Patch)
	save(filepath.Join(site, "delta.bz2"), patch.Packed)
	patches := map[string]map[string]string{
		sha1Of(old): {"filename": "delta.bz2", "patchHash": sha1Of(patch.Data), "compPatchHash": sha1Of(patch.Packed)},
	}
	m := manifest{"one.mf": {DL: "not-served", Hash: sha1Of(next), Patches: patches}}
	m.save(site)
}

func generateSmall(site string, count int) {
	m := manifest{}
	for i := range count {
		m.add(site, fmt.Sprintf("dir%d/file%d", i/100, i), sandbox.Pack([]byte(strings.Repeat(fmt.Sprintf("file %d\n", i), 100))))
	}
	m.save(site)
}
