//go:build linux

package main

import (
	"compress/bzip2"
	"crypto/sha1"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"sync"
)

const baselineArgument = "--baseline"

// runBaseline is what the parallel Go launcher kralicky/ttr does: a goroutine for each file,
// compress/bzip2, SHA-1, and a full rehash at each start. It runs as a process of its own, as the CLI does.
func runBaseline() {
	if len(os.Args) != 4 || os.Args[1] != baselineArgument {
		return
	}
	server, dir := os.Args[2], os.Args[3]
	check(os.MkdirAll(dir, 0o755))
	var entries manifest
	get(server+"/content/patchmanifest.txt", func(body io.Reader) { check(json.NewDecoder(body).Decode(&entries)) })

	var files sync.WaitGroup
	for name, entry := range entries {
		files.Go(func() {
			path := filepath.Join(dir, name)
			if hashOf(path) == entry.Hash {
				return
			}
			get(server+"/"+entry.DL, func(body io.Reader) {
				file, err := os.Create(path)
				check(err)
				packed, unpacked := sha1.New(), sha1.New()
				_, err = io.Copy(io.MultiWriter(file, unpacked), bzip2.NewReader(io.TeeReader(body, packed)))
				check(err)
				check(file.Close())
				if fmt.Sprintf("%x%x", packed.Sum(nil), unpacked.Sum(nil)) != entry.CompHash+entry.Hash {
					panic("wrong hash for " + name)
				}
			})
		})
	}
	files.Wait()
	os.Exit(0)
}

func get(address string, read func(io.Reader)) {
	response, err := http.Get(address)
	check(err)
	defer response.Body.Close()
	read(response.Body)
}

// hashOf returns a file's SHA-1, or "" if it is missing.
func hashOf(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	sum := sha1.New()
	_, err = io.Copy(sum, file)
	check(err)
	return fmt.Sprintf("%x", sum.Sum(nil))
}
