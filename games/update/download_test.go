package update_test

import (
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"porthole/games/update"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
)

type fault = func(n int, w http.ResponseWriter, req *http.Request, next http.Handler)

func notFound(_ int, w http.ResponseWriter, req *http.Request, _ http.Handler) { http.NotFound(w, req) }

func stall(_ int, _ http.ResponseWriter, req *http.Request, _ http.Handler) { <-req.Context().Done() }

func body(status int, text string) fault {
	return func(_ int, w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.WriteHeader(status)
		io.WriteString(w, text)
	}
}

// cutAfter sends so many bytes of the real reply, and drops the connection.
func cutAfter(size int, w http.ResponseWriter, req *http.Request, next http.Handler) {
	whole := httptest.NewRecorder()
	next.ServeHTTP(whole, req)
	maps.Copy(w.Header(), whole.Header())
	w.Header().Set("Content-Length", fmt.Sprint(whole.Body.Len()))
	w.WriteHeader(whole.Code)
	w.Write(whole.Body.Next(size))
}

var big = sandbox.File{Name: "big.mf", Content: sandbox.Filler("big", 400e3)}

// A mirrorFault is a way for a mirror to fail, and the words that the update's error then has.
type mirrorFault struct {
	fault fault
	says  string
}

func mirrorFaults() map[string]mirrorFault {
	packed := string(big.Content.Packed)
	return map[string]mirrorFault{
		"404":           {notFound, "HTTP 404"},
		"503":           {body(503, ""), "HTTP 503"},
		"HTML":          {body(200, "\n<!DOCTYPE html>"), "web page"},
		"empty":         {body(200, ""), "empty reply"},
		"stall":         {stall, "did not answer"},
		"cut archive":   {body(200, packed[:len(packed)-100]), "corrupt or cut short"},
		"corrupt":       {body(200, packed[:5000]+"xxxx"+packed[5004:]), "corrupt"},
		"other content": {body(200, string(sandbox.Pack([]byte("other")).Packed)), "wrong hash"},
	}
}

func TestABadMirrorIsPassedOver(t *testing.T) {
	for name, c := range mirrorFaults() {
		run(t, name, func(r *rig) {
			r.onDownload("/mirror-", c.fault)
			r.install(big)
			r.checkFolder(big)
			if r.downloads() != 3 {
				r.Errorf("%d requests for three mirrors", r.downloads())
			}
		})
	}
}

func TestWhenEveryMirrorIsBadTheOldInstallStays(t *testing.T) {
	for name, c := range mirrorFaults() {
		run(t, name, func(r *rig) {
			old := []sandbox.File{text("big.mf", "old"), text("small", "old")}
			r.install(old...)
			r.box.PublishToontown(big, text("small", "new"))
			r.onDownload("big.mf", c.fault)
			r.update("failed: could not install big.mf: …" + c.says + "…")
			r.checkFolder(old...)
			// An outage is waited out for a minute, in which each of three mirrors is asked about 16 times.
			most := 9
			if name == "503" {
				most = 3 * 17
			}
			if n := len(r.box.Requests("big.mf")); n > 1+most || !update.IsWhole(r.Dir) {
				r.Errorf("%d requests, and whole is %v", n, update.IsWhole(r.Dir))
			}
			r.box.Intercept(nil)
			r.update("ok")
		})
	}
}

func TestRightDownloadWithWrongContentFailsAtOnce(t *testing.T) {
	run(t, "compHash", func(r *rig) {
		r.box.PublishToontown(sandbox.File{Name: "a", Content: sandbox.Content{Data: []byte("promised"), Packed: big.Content.Packed}})
		r.update("failed: could not install a: the download is intact, but …wrong hash…")
		r.checkFolder()
		if r.downloads() != 1 {
			r.Errorf("%d downloads", r.downloads())
		}
	})
}

func TestUnpackingStopsAtTheLimit(t *testing.T) {
	update.SetMaxFileBytes(t, 100e3)
	run(t, "bomb", func(r *rig) {
		r.box.PublishToontown(big)
		r.update("failed: could not install big.mf: …4 GiB…")
	})
}

func TestRetryAfterIsHonoured(t *testing.T) {
	run(t, "429", func(r *rig) {
		r.asPirates()
		r.box.PublishPirates("linux2", "big.mf", big)
		r.onDownload(".bz2", func(n int, w http.ResponseWriter, req *http.Request, next http.Handler) {
			w.Header().Set("Retry-After", "7")
			if n == 1 {
				next = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusTooManyRequests) })
			}
			next.ServeHTTP(w, req)
		})
		began := time.Now()
		r.update("ok")
		if time.Since(began) != 7*time.Second {
			r.Errorf("took %v", time.Since(began))
		}
	})
}

func (r *rig) ranges() string {
	var all []string
	for _, request := range r.box.Requests(".bz2") {
		all = append(all, request.Header.Get("Range"))
	}
	return strings.Join(all, " ")
}

func TestResume(t *testing.T) {
	run(t, "every connection is cut", func(r *rig) {
		r.onDownload(".bz2", func(_ int, w http.ResponseWriter, req *http.Request, next http.Handler) { cutAfter(30e3, w, req, next) })
		r.install(big)
		r.checkFolder(big)
		authtest.Match(r.T, r.ranges(), " bytes=30000- bytes=60000- … bytes=390000-")
	})
	run(t, "Range is ignored", func(r *rig) {
		r.onDownload(".bz2", func(n int, w http.ResponseWriter, req *http.Request, next http.Handler) {
			req = req.Clone(req.Context())
			req.Header.Del("Range")
			cutAfter(n*250e3, w, req, next)
		})
		r.install(big)
		r.checkFolder(big)
		authtest.Match(r.T, r.ranges(), " bytes=250000-")
	})
	for name, c := range map[string]struct {
		leftover func(part []byte) []byte
		ranges   string
	}{
		"after a restart":  {func(part []byte) []byte { return part }, " bytes=100000-"},
		"all but verified": {func([]byte) []byte { return big.Content.Packed }, fmt.Sprintf(" bytes=%d-", len(big.Content.Packed))},
		"from rubbish":     {func([]byte) []byte { return []byte("rubbish") }, " "},
		"from a bad tail":  {func(part []byte) []byte { return append(part, 0, 0, 0) }, " bytes=100003- "},
	} {
		run(t, name, func(r *rig) {
			r.box.PublishToontown(big)
			r.onDownload(".bz2", func(_ int, w http.ResponseWriter, req *http.Request, next http.Handler) {
				cutAfter(100e3, w, req, next)
				w.(http.Flusher).Flush()
				<-req.Context().Done()
			})
			ctx, cancel := context.WithCancel(r.Context())
			time.AfterFunc(time.Second, cancel)
			_, err := r.Job.Run(ctx)
			authtest.Match(r.T, authtest.Outcome(err), "cancelled")

			parts, _ := filepath.Glob(filepath.Join(r.Dir, ".porthole/stage/*.part"))
			part, err := os.ReadFile(parts[0])
			r.must(err)
			r.must(os.WriteFile(parts[0], c.leftover(part), 0o644))
			r.box.Intercept(nil)
			r.update("ok")
			r.checkFolder(big)
			authtest.Match(r.T, r.ranges(), c.ranges)
		})
	}
}
