//go:build screenshots

package e2e

import (
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"porthole/auth/accounts"
	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
)

// TestPicturesOfTheManual takes the pictures in docs/images.
func TestPicturesOfTheManual(t *testing.T) {
	t.Run("accounts and queue", pictureAccountsAndQueue)
	t.Run("code", pictureCode)
	t.Run("toons", pictureToons)
}

// newManualStudio has remembered accounts, and no note about the practice server, which a player's tab does not have.
func newManualStudio(t *testing.T, theme string, users ...string) studio {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour, ArchiveSize: 10e3})
	s.configure("ttr", func(g *config.Game) { g.Note = "" })
	s.box.SetOptions(sandbox.Options{Yesmen: 600})
	s.must(s.desk.StartKeyring())
	s.remember(users...)
	s.stopGames()
	return s
}

func (s studio) savePicture(name string) {
	s.Helper()
	s.onWindow("mousemove", "0", "0")
	s.pause()
	s.save(name)
}

// answerEveryLogin gives an ordinary name what the sandbox keeps for accounts named "code" and "queue", which would puzzle a reader.
func (s studio) answerEveryLogin(reply string) {
	s.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if !strings.HasSuffix(req.URL.Path, "/login") {
			next.ServeHTTP(w, req)
			return
		}
		_, _ = io.WriteString(w, reply)
	})
}

func pictureAccountsAndQueue(t *testing.T) {
	s := newManualStudio(t, "dark", "alice", "bob", "carol")
	store := accounts.Open(s.home.State, authtest.Keyring(""))
	s.must(store.SetNickname("ttr", "alice", "Dizzy"))
	s.must(store.SetNickname("ttr", "carol", "Mum"))
	s.configure("ttr", func(g *config.Game) { g.Companion = config.Off })
	s.window("--user", "alice")
	s.press("<space>", "<Down>", "<space>")
	s.savePicture("accounts")

	s.press("<Escape>")
	s.run(filepath.Join(bin, "porthole"), "--user", "alice", "--play")
	s.awaitLog(`state="Playing`)
	s.answerEveryLogin(`{"success": "delayed", "position": "15", "eta": "80", "queueToken": "for-the-picture"}`)
	s.press("<End>", "<Return>")
	s.await("the queue", func() bool { return len(s.box.Requests("queueToken")) > 0 })
	s.savePicture("queue")
}

func pictureCode(t *testing.T) {
	s := newManualStudio(t, "light")
	s.answerEveryLogin(`{"success": "partial", "responseToken": "for-the-picture", "banner": "Type the code from your app."}`)
	s.window()
	s.press("alice", "<Tab>", sandbox.Password, "<Return>")
	s.awaitLog("Enter your code")
	s.savePicture("code")
}

func pictureToons(t *testing.T) {
	s := newManualStudio(t, "light", "alice")
	s.configure("ttr", func(g *config.Game) { g.Companion = config.On })
	s.window("--play")
	s.awaitPortraits(1)
	s.savePicture("toons")
}
