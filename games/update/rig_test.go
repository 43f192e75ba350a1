package update_test

import (
	"cmp"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"porthole/games"
	"porthole/games/tlopo"
	"porthole/games/ttr"
	"porthole/games/update"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

// A rig is a game's folder, and a job that updates it from the sandbox.
type rig struct {
	*testing.T
	update.Job

	box *sandbox.Sandbox
}

func toontownJob(dir, server string, platform games.Platform, client *web.Client) update.Job {
	g := &games.Game{Platform: platform}
	addresses := games.Addresses{API: server + "/api", CDN: server + "/cdn", Download: server + "/patches"}
	ttr.Kind.Build(g, games.Site{Client: client, Addresses: addresses})
	return update.Job{Dir: dir, System: string(platform), Source: g.Files, Client: client}
}

// run runs a subtest on a fake clock, as Toontown on Linux.
func run(t *testing.T, name string, test func(*rig)) {
	t.Helper()
	authtest.Run(t, name, func(t *testing.T, box *sandbox.Sandbox, client *web.Client) {
		job := toontownJob(filepath.Join(t.TempDir(), "Jeux vidéo"), box.Toontown, games.Linux, client)
		test(&rig{T: t, Job: job, box: box})
	})
}

func (r *rig) setPlatform(platform games.Platform) {
	r.Job = toontownJob(r.Dir, r.box.Toontown, platform, r.Client)
}

func (r *rig) asPirates() {
	g := &games.Game{Platform: games.Linux}
	tlopo.Kind.Build(g, games.Site{Client: r.Client, Addresses: games.Addresses{Download: r.box.Pirates + "/download"}})
	r.Source = g.Files
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func text(name, content string) sandbox.File {
	return sandbox.File{Name: name, Content: sandbox.Pack([]byte(content))}
}

// update runs the job, and checks how it ended.
func (r *rig) update(want string) update.Result {
	r.Helper()
	result, err := r.Job.Run(r.Context())
	authtest.Match(r.T, authtest.Outcome(err), want)
	return result
}

func (r *rig) install(files ...sandbox.File) {
	r.Helper()
	r.box.PublishToontown(files...)
	r.update("ok")
}

func (r *rig) write(name, content string) {
	path := filepath.Join(r.Dir, name)
	r.must(os.MkdirAll(filepath.Dir(path), 0o755))
	r.must(os.WriteFile(path, []byte(content), 0o644))
}

// tree returns what a folder holds, but for Porthole's own.
func tree(dir string) map[string]string {
	files := map[string]string{}
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == ".porthole" {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() {
			data, _ := os.ReadFile(filepath.Join(dir, name))
			target, _ := os.Readlink(filepath.Join(dir, name))
			files[name] = cmp.Or(target, string(data))
		}
		return nil
	})
	return files
}

func contents(files ...sandbox.File) map[string]string {
	want := map[string]string{}
	for _, f := range files {
		want[f.Name] = string(f.Content.Data)
	}
	return want
}

func (r *rig) checkFolder(files ...sandbox.File) {
	r.Helper()
	if got := tree(r.Dir); !maps.Equal(got, contents(files...)) {
		r.Errorf("the folder holds %.40q", got)
	}
}

// onDownload puts a fault in front of the requests whose path holds text. It is told which of them this is, from 1.
func (r *rig) onDownload(text string, fault func(n int, w http.ResponseWriter, req *http.Request, next http.Handler)) {
	var mu sync.Mutex
	count := 0
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if !strings.Contains(req.URL.Path, text) {
			next.ServeHTTP(w, req)
			return
		}
		mu.Lock()
		count++
		n := count
		mu.Unlock()
		fault(n, w, req, next)
	})
}

// downloads counts the requests for files so far.
func (r *rig) downloads() int { return len(r.box.Requests(".bz2")) }
