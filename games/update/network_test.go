package update_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"porthole/games"
	"porthole/games/ttr"
	"porthole/games/update"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
)

func hangUp(int, http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) }

// outage lets the manifest through, and then puts a fault in front of every request for a while.
func (r *rig) outage(length time.Duration, during fault) {
	var began atomic.Pointer[time.Time]
	r.onDownload("", func(n int, w http.ResponseWriter, req *http.Request, next http.Handler) {
		isFirst := began.CompareAndSwap(nil, new(time.Now()))
		if !isFirst && time.Since(*began.Load()) < length {
			during(n, w, req, next)
		} else {
			next.ServeHTTP(w, req)
		}
	})
}

func manyFiles(count int) (files []sandbox.File) {
	for i := range count {
		files = append(files, text(fmt.Sprint("f", i), fmt.Sprint(i)))
	}
	return files
}

func TestAnOutageIsRiddenOutForAMinute(t *testing.T) {
	for name, during := range map[string]fault{"hangs up": hangUp, "502": body(502, ""), "503": body(503, ""), "stalls": stall} {
		run(t, name+" for 59 s", func(r *rig) {
			r.asPirates()
			r.box.PublishPirates("linux2", "f0", manyFiles(8)...)
			r.outage(59*time.Second, during)
			var said []string
			r.Report = func(p update.Progress) { said = append(said, p.Title()+": "+p.Detail(", ")) }
			r.update("ok")
			r.checkFolder(manyFiles(8)...)
			authtest.Match(r.T, strings.Join(said, "\n"), "…Waiting for the server: …nothing has come for 30 s…Finishing…")
		})
		run(t, name+" for good", func(r *rig) {
			r.box.PublishToontown(manyFiles(8)...)
			r.outage(time.Hour, during)
			began := time.Now()
			r.update("failed: could not install f…")
			if took := time.Since(began); took < time.Minute || took > 3*time.Minute || r.downloads() > 250 {
				r.Errorf("gave up after %v and %d requests", took, r.downloads())
			}
		})
	}
	run(t, "with no network at the start", func(r *rig) {
		r.box.Close()
		began := time.Now()
		r.update("failed: could not get the list…refused…")
		if time.Since(began) > 0 {
			r.Errorf("took %v", time.Since(began))
		}
	})
	run(t, "told to wait an hour", func(r *rig) {
		r.box.PublishToontown(big)
		r.onDownload(".bz2", func(_ int, w http.ResponseWriter, _ *http.Request, _ http.Handler) {
			w.Header().Set("Retry-After", "3600")
			w.WriteHeader(http.StatusTooManyRequests)
		})
		r.update("failed: …Try again in 1 h")
		if r.downloads() != 3 {
			r.Errorf("%d requests to three mirrors", r.downloads())
		}
	})
	run(t, "at the lists of mirrors", func(r *rig) {
		g := &games.Game{Platform: games.Linux}
		ttr.Kind.Build(g, games.Site{Client: r.Client, Addresses: games.Addresses{CDN: r.box.Toontown + "/cdn"}})
		r.Source = g.Files
		r.outage(30*time.Second, hangUp)
		r.install(big)
	})
	run(t, "a delta that is always an error", func(r *rig) {
		r.install(manyFiles(12)...)
		files := manyFiles(12)
		for i, old := range files {
			files[i] = text(old.Name, "new")
			files[i].Deltas = []sandbox.Delta{sandbox.Diff(old.Content.Data, []byte("new"))}
		}
		r.onDownload("bsdiff", body(500, ""))
		began := time.Now()
		r.install(files...)
		if time.Since(began) > 30*time.Second {
			r.Errorf("took %v", time.Since(began))
		}
	})
	run(t, "at a delta", func(r *rig) {
		r.install(text("a", "old"))
		r.outage(5*time.Second, hangUp)
		next := text("a", "new")
		next.Deltas = []sandbox.Delta{sandbox.Diff([]byte("old"), []byte("new"))}
		r.install(next)
		if whole := r.downloads() - len(r.box.Requests("bsdiff")); whole != 1 {
			r.Errorf("%d whole downloads", whole)
		}
	})
}

func TestAServersLimitsAreRespected(t *testing.T) {
	run(t, "one connection", func(r *rig) {
		var open, refused atomic.Int32
		r.onDownload(".bz2", func(_ int, w http.ResponseWriter, req *http.Request, next http.Handler) {
			gotConnection := open.CompareAndSwap(0, 1)
			if !gotConnection {
				refused.Add(1)
				w.WriteHeader(http.StatusServiceUnavailable)
				return
			}
			w.Header().Set("Content-Type", "application/octet-stream")
			time.Sleep(15 * time.Second) // so the last file waits far longer than a minute
			open.Store(0)
			next.ServeHTTP(w, req)
		})
		r.install(manyFiles(12)...)
		if refused.Load() > 12 {
			r.Errorf("%d refusals", refused.Load())
		}
	})
	run(t, "ten requests a second", func(r *rig) {
		var mu sync.Mutex
		var last time.Time
		refused, began := 0, time.Now()
		r.onDownload("", func(_ int, w http.ResponseWriter, req *http.Request, next http.Handler) {
			mu.Lock()
			defer mu.Unlock()
			if time.Since(last) < 100*time.Millisecond {
				refused++
				w.WriteHeader(http.StatusServiceUnavailable)
				return
			}
			last = time.Now()
			next.ServeHTTP(w, req)
		})
		r.install(manyFiles(200)...)
		if refused > 40 || time.Since(began) > 45*time.Second {
			r.Errorf("%d refusals in %v", refused, time.Since(began))
		}
	})
}

// behindACache answers from what it has seen before, unless it is told not to.
func (r *rig) behindACache() {
	var seen sync.Map
	r.onDownload("", func(_ int, w http.ResponseWriter, req *http.Request, next http.Handler) {
		if _, has := seen.Load(req.URL.Path); !has || req.Header.Get("Cache-Control") == "no-cache" {
			answer := httptest.NewRecorder()
			next.ServeHTTP(answer, req)
			seen.Store(req.URL.Path, answer.Body.Bytes())
		}
		kept, _ := seen.Load(req.URL.Path)
		w.Write(kept.([]byte))
	})
}

func TestACacheHidesNoRelease(t *testing.T) {
	run(t, "pirates", func(r *rig) {
		r.asPirates()
		r.behindACache()
		for _, version := range []string{"1", "2"} {
			program := text("tlopo", version)
			program.Unlisted = true
			r.box.PublishPirates("linux2", "", text("a", version), program)
			r.update("ok")
			r.checkFolder(text("a", version), program)
		}
		if first := r.box.Requests("a.bz2")[0]; first.Header.Get("Cache-Control") != "" {
			r.Error("a first download went past the cache")
		}
	})
}

func TestAReleaseInMidDownload(t *testing.T) {
	version := func(label string, unlisted bool) []sandbox.File {
		return []sandbox.File{{Name: "tlopo", Content: sandbox.Filler(label, 400e3), Unlisted: unlisted}, text("a", "same")}
	}
	for _, unlisted := range []bool{false, true} {
		run(t, fmt.Sprint("unlisted is ", unlisted), func(r *rig) {
			r.asPirates()
			r.box.PublishPirates("linux2", "", version("old", unlisted)...)
			r.onDownload("tlopo.bz2", func(n int, w http.ResponseWriter, req *http.Request, next http.Handler) {
				if n > 1 {
					next.ServeHTTP(w, req)
					return
				}
				cutAfter(100e3, w, req, next)
				r.box.PublishPirates("linux2", "", version("new", unlisted)...)
			})
			r.update("ok")
			r.checkFolder(version("new", unlisted)...)
			if resumed := r.box.Requests("tlopo.bz2")[1].Header; resumed.Get("Range") == "" || resumed.Get("If-Range") == "" {
				r.Errorf("resumed with %v", resumed)
			}
		})
	}
	run(t, "the old files are gone", func(r *rig) {
		r.box.PublishToontown(text("a", "old"))
		old := ""
		r.onDownload(".bz2", func(n int, w http.ResponseWriter, req *http.Request, next http.Handler) {
			if n == 1 {
				old = path.Base(req.URL.Path)
				r.box.PublishToontown(text("a", "new"))
			}
			if strings.HasSuffix(req.URL.Path, old) {
				next = http.NotFoundHandler()
			}
			next.ServeHTTP(w, req)
		})
		r.update("ok")
		r.checkFolder(text("a", "new"))
	})
	run(t, "after a restart", func(r *rig) {
		r.asPirates()
		r.box.PublishPirates("linux2", "big.mf", big)
		r.onDownload(".bz2", func(n int, w http.ResponseWriter, req *http.Request, next http.Handler) {
			cutAfter(100e3, w, req, next)
			w.(http.Flusher).Flush()
			stall(n, w, req, next)
		})
		ctx, cancel := context.WithTimeout(r.Context(), time.Second)
		defer cancel()
		_, _ = r.Job.Run(ctx)
		r.box.Intercept(nil)
		r.update("ok")
		if r.box.Requests(".bz2")[1].Header.Get("If-Range") == "" {
			r.Error("the next run resumed without If-Range")
		}
	})
	run(t, "every answer has another tag", func(r *rig) {
		r.asPirates()
		r.box.PublishPirates("linux2", "big.mf", big)
		r.onDownload(".bz2", func(n int, w http.ResponseWriter, req *http.Request, _ http.Handler) {
			cutAfter(100e3, w, req, http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
				w.Header().Set("ETag", fmt.Sprintf(`"node-%d"`, n))
				http.ServeContent(w, req, "", time.Time{}, bytes.NewReader(big.Content.Packed))
			}))
		})
		r.update("ok")
	})
}

func TestADownloadMayBeWrappedOrPadded(t *testing.T) {
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	_, _ = zipper.Write(big.Content.Packed)
	_ = zipper.Close()
	for name, served := range map[string][]byte{"gzip": zipped.Bytes(), "labelled gzip by mistake": big.Content.Packed} {
		run(t, name, func(r *rig) {
			r.onDownload(".bz2", func(_ int, w http.ResponseWriter, req *http.Request, _ http.Handler) {
				cutAfter(len(served)/3+1, w, req, http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
					w.Header().Set("Content-Encoding", "gzip")
					http.ServeContent(w, req, "", time.Time{}, bytes.NewReader(served))
				}))
			})
			r.install(big)
			r.checkFolder(big)
			if r.downloads() != 3 {
				r.Errorf("%d downloads for three parts", r.downloads())
			}
		})
	}
	run(t, "padding after the archive", func(r *rig) {
		padded := text("a", "1")
		padded.Content.Packed = slices.Concat(padded.Content.Packed, make([]byte, 200e3))
		r.install(padded)
		r.checkFolder(padded)
	})
}

// Each mirror has two tries at wrong content. Neither may be spent on what an earlier run left.
func TestABadLeftoverCostsNoMirrorItsLastTry(t *testing.T) {
	run(t, "one mirror", func(r *rig) {
		r.asPirates()
		r.box.PublishPirates("linux2", "big.mf", big)
		r.onDownload(".bz2", func(n int, w http.ResponseWriter, req *http.Request, next http.Handler) {
			switch n {
			case 1:
				w.Header().Set("Content-Length", "400000")
				w.Write(append(slices.Clone(big.Content.Packed[:100e3]), "spoilt"...))
			case 2:
				http.NotFound(w, req)
			case 3:
				w.WriteHeader(http.StatusOK) // an empty reply, which costs one of the mirror's three credits
			default:
				next.ServeHTTP(w, req)
			}
		})
		r.update("failed: …")
		r.update("ok")
		authtest.Match(r.T, r.ranges(), " bytes=100006- bytes=100006- bytes=100006- ")
	})
}
