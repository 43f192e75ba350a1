//go:build screenshots

package e2e

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"porthole/auth/accounts"
	"porthole/games/catalog"
	"porthole/internal/config"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

// A studio is a rig that takes pictures. Nothing is asserted of them: they are there to be looked at.
type studio struct {
	*rig

	theme string
}

func TestScreenshots(t *testing.T) {
	scenes := map[string]func(*testing.T, string){
		"first":    firstVisit,
		"accounts": secondVisit,
		"eighty":   eightyAccounts,
		"problems": problems,
		"offline":  offline,
		"forms":    forms,
		"hosted":   hostedServers,
		"locked":   noKeyring,
		"rest":     smallerStates,
		"offers":   offers,
		"packs":    contentPacks,
		"prefixes": winePrefixes,
		"files":    troubleWithFiles,
		"toon":     oneToon,
		"toons":    sixToons,
		"no-toon":  gamesWithoutToons,
		"patch":    patchDay,
		"version":  newVersion,
		"doubled":  atTwiceTheScale,
		"narrow":   inANarrowTile,
	}
	for name, scene := range scenes {
		for _, theme := range []string{"light", "dark"} {
			t.Run(name+"/"+theme, func(t *testing.T) {
				t.Parallel()
				scene(t, theme)
			})
		}
	}
}

func newStudio(t *testing.T, theme string, setup sandbox.Setup) studio {
	return studioOn(newRig(t, setup), theme)
}

func studioOn(r *rig, theme string) studio {
	s := studio{rig: r, theme: theme}
	s.must(config.EditSettings(s.home.ConfigFile, func(settings *config.Settings) { settings.Theme = theme }))
	return s
}

// shoot saves the window at its smallest size and at its usual one, at which it leaves it.
func (s studio) shoot(state string) {
	s.Helper()
	s.shootBetween(state, func() {}, func() {})
}

// shootBetween is shoot for a menu, which does not follow the window's size and must be opened at each.
func (s studio) shootBetween(state string, before, after func()) {
	s.Helper()
	for _, size := range []screenshotSize{{"least", "640", "480"}, {"usual", "960", "620"}} {
		s.shootAt(state, size, before)
		after()
	}
}

type screenshotSize struct{ name, width, height string }

// shootAt gives the window a size, calls before, and saves the window.
func (s studio) shootAt(state string, size screenshotSize, before func()) {
	s.Helper()
	s.onWindow("mousemove", "0", "0", "windowsize", "%1", size.width, size.height)
	time.Sleep(time.Second) // for the art to be painted again
	before()
	s.save(fmt.Sprintf("%s-%s-%s", state, s.theme, size.name))
}

// save saves the window as it is.
func (s studio) save(name string) {
	s.Helper()
	folder := os.Getenv("SCREENSHOTS")
	s.must(os.MkdirAll(folder, 0o755))
	// The session's bus starts dunst for an alert, and that would leave a black hole in the picture.
	if dunst, _ := s.desk.Do("search", "--onlyvisible", "--class", "Dunst"); dunst != "" {
		s.run("dunstctl", "close-all")
		s.pause()
	}
	id, err := s.desk.Do("search", "--onlyvisible", "--name", "^Porthole$")
	s.must(err)
	s.must(s.desk.Command("import", "-silent", "-window", id, "-strip", filepath.Join(folder, name+".png")).Run())
}

// pause lets the window catch up with something that its log does not tell of.
func (studio) pause() { time.Sleep(1500 * time.Millisecond) }

func (s studio) configure(game string, change func(*config.Game)) {
	s.must(config.EditGame(s.home.ConfigFile, game, change))
}

// These name the two tabs that follow the games'. No game's id has such a character.
const addServerTab, settingsTab = "+", "⚙"

// showTab goes to a game's tab, by its id, or to one of the two that follow.
func (s studio) showTab(name string) {
	s.Helper()
	known, err := catalog.Load(s.home, s.box.Dial)
	s.must(err)
	var tabs []string
	for _, g := range known.Visible() {
		tabs = append(tabs, g.ID)
	}
	tabs = append(tabs, addServerTab, settingsTab)
	number := slices.Index(tabs, name) + 1
	if number == 0 {
		s.Fatalf("there is no tab %s among %q", name, tabs)
	}
	const lastWithAKey = 9
	s.press(fmt.Sprintf("<ctrl+%d>", min(number, lastWithAKey)))
	for range number - lastWithAKey {
		s.press("<ctrl+Tab>")
	}
}

// listAsSaved adds Toontown accounts whose passwords are in another keyring than the desktop's.
func (s studio) listAsSaved(users ...string) *accounts.Store {
	store := accounts.Open(s.home.State, authtest.Keyring(s.TempDir()))
	for _, user := range users {
		s.must(store.Use("ttr", user))
		s.must(store.SaveSecret(s.Context(), accounts.Account{Game: "ttr", User: user, Origin: web.Origin(s.box.Toontown)}, "elsewhere"))
	}
	return store
}

func firstVisit(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour, ArchiveSize: 150e3, DownloadLimit: 0.1})
	s.window()
	s.shoot("01-first-visit")
	s.press("codequeue", "<Tab>", "a guess", "<Return>")
	s.shoot("02-downloading")
	s.awaitLog("state=Ended")
	s.shoot("03-wrong-password")
	s.holdQueue()
	s.press("<ctrl+a>", sandbox.Password, "<Tab>", "<space>", "<Return>")
	s.awaitLog("Enter your code")
	s.shoot("04-code")
	s.press(sandbox.Code, "<Return>")
	s.pause()
	s.shoot("05-no-keyring")
}

func secondVisit(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour, ArchiveSize: 10e3})
	s.must(s.desk.StartKeyring())
	s.remember("alice")
	s.stopGames()
	quit := s.window()
	s.shoot("06-one-account")
	quit()

	s.remember("bob", "queue")
	s.stopGames()
	store := accounts.Open(s.home.State, authtest.Keyring(""))
	s.must(store.SetNickname("ttr", "alice", "Dizzy"))
	s.must(store.SetNickname("ttr", "queue", "Mum"))
	s.window("--user", "alice")
	s.shootBetween("07-menu", func() {
		s.press("<Right>", "<Down>")
		s.pause()
	}, func() { s.press("<Escape>") })
	s.press("<Right>", "<Down>", "<Return>")
	s.shoot("08-rename")
	s.press("<Escape>", "<Right>", "<Down>", "<Down>", "<Return>")
	s.shoot("09-change-password")
	s.press("<Escape>", "<Tab>", "<Return>")
	s.shoot("10-add-an-account")
	s.press("<Escape>", "<space>", "<Down>", "<space>")
	s.shoot("11-two-ticked")
	s.press("<Tab>", "<Tab>", "<Return>", "The kids")
	s.shoot("12-save-a-group")
	s.press("<Return>")
	s.pause()
	s.shoot("13-group")
	s.press("<Home>", "<Right>", "<Down>", "<Down>", "<Down>", "<Return>", "<Tab>", "<Return>") // remove the group
	s.pause()
	s.run(filepath.Join(bin, "porthole"), "--user", "alice", "--play")
	s.awaitLog("state=\"Playing")
	s.holdQueue()
	s.press("<End>", "<Return>")
	s.pause()
	s.pause()
	s.shoot("14-playing-and-queued")
	s.must(s.desk.StartWindowManager())
	s.pause()
	s.must(s.desk.Focus("Porthole"))
	s.press("<alt+F4>")
	s.awaitLog("Give up your place")
	s.shoot("15-closing-in-a-queue")
}

func eightyAccounts(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{})
	s.must(s.desk.StartKeyring())
	users := []string{"a_name_that_is_far_too_long_to_fit_on_one_row@example.org"}
	for i := range 79 {
		users = append(users, fmt.Sprintf("%s%d", []string{"marlo", "pip", "zoë", "skipper", "dot"}[i%5], i))
	}
	store := s.listAsSaved(users...)
	s.must(store.SetGroup("ttr", "Boss run", users[1:9]))
	s.must(store.Use("ttr", users[40]))
	s.window()
	s.shoot("16-eighty")
	s.press("<Home>")
	s.shoot("17-eighty-group")
	s.press("zo")
	s.shoot("18-eighty-search")
	s.press("<Return>")
	s.awaitLog("state=Ended")
	s.shoot("19-password-needed")
}

func problems(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{ArchiveSize: 10e3})
	s.must(s.desk.StartKeyring())
	s.remember("crash")
	s.configure("clash", func(g *config.Game) { g.Command = config.Words{} })
	s.configure("tlopo", func(g *config.Game) { g.Dir = "/media/nobody/No such drive/Pirates" })
	s.configure("odd", func(g *config.Game) { g.Protocol = "gopher" })
	s.stopGames()
	s.box.SetOptions(sandbox.Options{Closed: true})
	quit := s.window()
	s.shoot("20-closed")
	quit()
	s.box.SetOptions(sandbox.Options{})
	s.must(os.RemoveAll(filepath.Join(s.home.State, "live")))
	s.window("--play")
	s.awaitLog("state=Ended")
	s.shoot("21-crash")
	s.press("<Tab>", "<Tab>", "<Tab>", "<Tab>", "<Tab>", "<Tab>", "<Return>")
	s.shoot("22-details")
	s.press("<Escape>")
	s.showTab("tlopo")
	s.press("alice", "<Tab>", sandbox.Password, "<Return>")
	s.shoot("23-missing-drive")
	s.showTab("clash")
	s.shoot("24-not-installed")
	s.showTab("odd")
	s.shoot("25-broken-entry")
}

func offline(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{ArchiveSize: 10e3})
	s.must(s.desk.StartKeyring())
	s.remember("alice")
	s.stopGames()
	s.box.Intercept(func(_ http.ResponseWriter, req *http.Request, _ http.Handler) { <-req.Context().Done() })
	quit := s.window()
	s.shoot("26-loading")
	quit()
	s.box.Intercept(func(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) })
	quit = s.window("--play")
	s.awaitLog("state=Ended")
	s.shoot("27-no-answer")
	quit()
	s.must(os.WriteFile(s.home.ConfigFile, []byte("[games.ttr]\ndir = \"C:\\temp\"\n"), 0o600))
	s.desk.Env = append(s.desk.Env, "FYNE_THEME="+theme)
	s.window()
	s.shoot("28-broken-settings")
}

func forms(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{ArchiveSize: 10e3})
	s.window()
	const gameSettingsX, gameSettingsY = 830, 574
	s.click(gameSettingsX, gameSettingsY, 1)
	s.shoot("29-game-settings")
	s.press("<Tab>", "<Return>")
	s.shoot("30-folder-dialog")
	s.press("<Escape>", "<shift+Tab>", "games")
	s.showTab(addServerTab)
	s.shoot("83-leave-without-saving")
	s.press("<Tab>", "<Return>")
	s.shoot("31-add-a-server")
	s.press("<Tab>", "<Tab>", "<Tab>", "<Tab>", "<space>")
	s.shoot("32-add-a-toontown-server")
	s.showTab(settingsTab)
	s.shoot("33-settings")
	// About is below the list of games, so its place is fixed only from the end of the page.
	s.press("<Page_Down>", "<Page_Down>")
	const aboutX, aboutY = 378, 515
	s.click(aboutX, aboutY, 1)
	s.shoot("49-about")
}

func hostedServers(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{})
	s.window("--game", "tlopo")
	s.press("arrrmor", "<Tab>", sandbox.Password, "<Return>")
	s.awaitLog("new location")
	s.shoot("34-email")
	s.press("<Escape>")
	s.showTab("tachyon")
	s.press("new@example.org", "<Tab>", sandbox.Password, "<Return>")
	s.awaitLog("agreement")
	s.shoot("35-agreement")
	s.press("<Escape>")
	s.showTab("signal")
	s.shoot("36-own-server")
	s.press("<Tab>", "<Tab>", "<Tab>", "<Tab>", "<Return>", "zoe", "<Tab>", "short")
	s.shoot("37-create-an-account")
	s.showTab("console")
	s.shoot("38-console-locked")
	s.press(sandbox.Password, "<Return>")
	s.shoot("39-console")
}

func noKeyring(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour})
	store := accounts.Open(s.home.State, authtest.Keyring(""))
	s.must(store.Use("ttr", "bob"))
	s.must(store.Use("ttr", "alice"))
	quit := s.window()
	s.shoot("40-no-saved-password")
	s.showTab(settingsTab)
	const usePassphraseX, usePassphraseY = 600, 320
	s.click(usePassphraseX, usePassphraseY, 1)
	s.shoot("41-choose-a-passphrase")
	s.press("a few words", "<Tab>", "a few words", "<Return>")
	s.showTab("ttr")
	s.await("the locked file", store.HasPassphrase)
	s.press(sandbox.Password, "<Return>")
	s.awaitVisits("alice")
	s.pause()
	s.press("<Return>")
	s.awaitLog("Already playing")
	s.shoot("42-already-playing")
	s.press("<Escape>")
	s.showTab("clash")
	s.shoot("43-another-tab")
	quit()
	s.stopGames()
	s.window("--play")
	s.pause() // the dialog may be logged before the window is, so the log cannot be awaited
	s.shoot("44-unlock")
	s.press("<Escape>")
	s.pause()
	s.press("<Right>", "<Up>", "<Return>")
	s.shoot("45-forget")
}

func offers(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{ArchiveSize: 10e3})
	official := filepath.Join(s.user, ".var/app/com.toontownrewritten.Launcher/data")
	s.must(os.MkdirAll(official, 0o700))
	s.must(os.WriteFile(filepath.Join(official, "TTREngine"), nil, 0o600))
	s.configure("ttr", func(g *config.Game) { g.Dir = "" })
	s.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if strings.Contains(req.URL.Path, "/linux2/") {
			next = http.NotFoundHandler()
		}
		next.ServeHTTP(w, req)
	})
	s.window()
	s.press("alice", "<Tab>", sandbox.Password, "<Return>")
	s.awaitLog("already here")
	s.shoot("46-official-install")
	s.press("<Escape>")
	s.showTab("tlopo")
	s.press("hasty", "<Tab>", sandbox.Password, "<Return>")
	s.shoot("47-windows-build")
	s.press("<Tab>", "<Return>")
	s.pause()
	s.press("<Return>")
	s.pause()
	s.shoot("48-too-fast")
}

func smallerStates(t *testing.T, theme string) {
	s := newStudio(t, theme, sandbox.Setup{PlayFor: time.Hour, ArchiveSize: 10e3})
	s.box.SetOptions(sandbox.Options{Invaded: true})
	s.window()
	const sectionsY, districtsX, invasionsX = 257, 120, 200
	s.pause()
	s.click(districtsX, sectionsY, 1)
	s.shoot("50-districts")
	s.click(invasionsX, sectionsY, 1)
	s.press("code", "<Tab>", sandbox.Password, "<Return>")
	s.awaitLog("Enter your code")
	s.press("000000", "<Return>")
	s.awaitLog("Enter your code")
	s.shoot("51-wrong-code")
	s.press(sandbox.Code, "<Return>")
	s.awaitVisits("code")
	s.showTab("tlopo")
	s.press("banned", "<Tab>", sandbox.Password)
	s.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		time.Sleep(300 * time.Millisecond) // so that the refusal comes after the tab has been left
		next.ServeHTTP(w, req)
	})
	s.press("<Return>")
	s.showTab("ttr")
	s.awaitLog("state=Ended")
	s.shoot("52-invasions-and-needs-a-look")
	const stopX, stopY = 232, 591
	s.click(stopX, stopY, 1)
	s.shoot("53-stop")
	s.press("<Escape>")
	s.showTab("console")
	s.press(sandbox.Password, "<Return>")
	s.pause()
	const banX, banY = 780, 180
	s.click(banX, banY, 1)
	s.press("<Return>")
	s.shoot("54-console-order")
}
