package gui

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"porthole/games"
	"porthole/games/launch"
	"porthole/gui/internal/model"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/desktop/pathdialog"
	"porthole/internal/desktop/placement"
	"porthole/internal/desktop/shortcut"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/dev/suite"
	"porthole/internal/home"
	"porthole/internal/release"
)

func TestMain(m *testing.M) {
	launch.RunKeeper()
	sandbox.RunGame()
	slog.SetDefault(slog.New(slog.NewTextHandler(io.Discard, nil)))
	sandbox.WithEmptyUserFolder(suite.Of(m).Run)
}

// A rig is the window on Fyne's test driver. The test's goroutine stands in for Fyne's, and
// runs what is dispatched only while it waits.
type rig struct {
	*testing.T

	w        *window
	launcher *games.Launcher
	box      *sandbox.Sandbox
	home     home.Home
	ring     authtest.Keyring
	queue    chan func()
	// opened gets what was handed to the desktop: links, notifications and shortcuts.
	opened chan string
	// chosenPath is what the system's file dialog answers. Empty, there is no such dialog.
	chosenPath string
	// releases and runInstaller are those of model.System.
	releases     release.Channel
	runInstaller func(path string) error
}

// newRig opens the window, after prepare has had its way with the home.
func newRig(t *testing.T, setup sandbox.Setup, prepare ...func(*rig)) *rig {
	r := &rig{T: t, box: sandbox.Start(), home: home.At(t.TempDir()), ring: authtest.Keyring(t.TempDir())}
	t.Cleanup(r.box.Close)
	r.must(sandboxhome.Write(r.box, r.home.Root, setup))
	for _, f := range prepare {
		f(r)
	}
	r.open()
	t.Cleanup(func() {
		r.close()
		for _, run := range r.launcher.Runs.Running() {
			r.must(run.Stop())
		}
		for len(r.launcher.Runs.Running()) > 0 {
			time.Sleep(20 * time.Millisecond)
		}
	})
	return r
}

func (r *rig) open() {
	queue, opened := make(chan func(), 10000), make(chan string, 10)
	r.queue, r.opened = queue, opened
	r.launcher = games.NewLauncher(r.home, r.ring)
	m := model.Open(r.launcher, model.System{
		Open: func(target string) error {
			opened <- target
			return nil
		},
		Notify: func(words string) { opened <- words },
		CreateShortcut: func(s shortcut.Shortcut) (string, error) {
			opened <- strings.Join(s.Args, " ")
			return s.Name, nil
		},
		Dial:         r.box.Dial,
		Releases:     r.releases,
		RunInstaller: r.runInstaller,
	})
	app := test.NewTempApp(r)
	theme, native := &kit.Theme{}, app.NewWindow("Porthole")
	app.Settings().SetTheme(theme)
	native.Resize(usualSize)
	r.w = newWindow(app, native, theme, m, platform{
		dispatch: func(f func()) { queue <- f },
		restore:  func() {},
		choosePath: func(context.Context, pathdialog.Request) (string, error) {
			if r.chosenPath == "" {
				return "", pathdialog.ErrUnavailable
			}
			return r.chosenPath, nil
		},
		frame:   fixedFrame{},
		outline: &outline{least: leastSize},
		zoom:    newZoom(1, false),
		memory:  placement.NewTracker(placement.Placement{}, func(placement.Placement) {}),
	})
	r.Cleanup(r.w.platform.zoom.undo)
	r.w.applyRequest(Request{})
}

// A fixedFrame is on a Steam Deck's screen, and never moves.
type fixedFrame struct{}

func (fixedFrame) room() fyne.Size                { return fyne.NewSize(1280, 760) }
func (fixedFrame) keepPlaceThrough(change func()) { change() }
func (fixedFrame) prepareToReturn()               {}

func (r *rig) close() {
	if !r.w.isClosed() {
		r.w.native.Close()
	}
	r.w.model.Close()
	r.launcher.Close()
}

func (r *rig) restart() {
	r.close()
	r.open()
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) write(path, text string) {
	r.must(os.MkdirAll(filepath.Dir(path), 0o700))
	r.must(os.WriteFile(path, []byte(text), 0o600))
}

// notFound makes the sandbox answer 404 for every path that holds part.
func (r *rig) notFound(part string) {
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		if strings.Contains(req.URL.Path, part) {
			next = http.NotFoundHandler()
		}
		next.ServeHTTP(w, req)
	})
}

// holdServer makes the sandbox answer nothing until release is called.
func (r *rig) holdServer() (release func()) {
	released := make(chan struct{})
	r.box.Intercept(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
		select {
		case <-released:
			next.ServeHTTP(w, req)
		case <-req.Context().Done():
		}
	})
	return func() { close(released) }
}

// visit calls f for everything in sight: the dialog if there is one, or else the window.
func (r *rig) visit(f func(kit.Object)) {
	if top := r.w.native.Canvas().Overlays().Top(); top != nil {
		kit.Walk(top, f)
	} else {
		kit.Walk(r.w.native.Content(), f)
	}
}

func (r *rig) screen() string {
	var lines []string
	r.visit(func(object kit.Object) {
		switch o := object.(type) {
		case *kit.Text:
			lines = append(lines, o.String())
		case *kit.Button:
			lines = append(lines, "["+o.Text()+"]")
		case *kit.Field:
			lines = append(lines, "<"+o.PlaceHolder+":"+o.Text+">")
		case accountRow:
			lines = append(lines, "("+o.String()+")")
		}
	})
	return strings.Join(lines, "\n")
}

func (r *rig) until(what string, done func() bool) {
	r.Helper()
	for deadline := time.After(30 * time.Second); !done(); {
		select {
		case f := <-r.queue:
			f()
		case <-time.After(10 * time.Millisecond):
		case <-deadline:
			r.Fatalf("gave up waiting for %s. The window shows:\n%s", what, r.screen())
		}
	}
}

func (r *rig) see(text string) {
	r.Helper()
	r.until(text, func() bool { return strings.Contains(r.screen(), text) })
}

func (r *rig) seeNo(text string) {
	r.Helper()
	r.until("no "+text, func() bool { return !strings.Contains(r.screen(), text) })
}

func (r *rig) idle() {
	r.Helper()
	r.until("every play to end", func() bool { return len(r.w.model.Snapshot().Attempts) == 0 && len(r.queue) == 0 })
	r.w.redraw()
}

func (r *rig) button(text string) (found *kit.Button) {
	r.Helper()
	r.see("[" + text + "]")
	r.visit(func(object kit.Object) {
		if b, ok := object.(*kit.Button); ok && b.Text() == text && found == nil {
			found = b
		}
	})
	return found
}

// taps counts those of all tests.
var taps atomic.Int32

func (r *rig) tap(text string) {
	r.Helper()
	// Each tap is at a place of its own, so that no two are taken for a double click.
	r.button(text).Tapped(&fyne.PointEvent{AbsolutePosition: fyne.NewPos(-100, -100*float32(taps.Add(1)))})
}

// An accountRow is a row of the list under "Who's playing?".
type accountRow interface {
	kit.Object
	fmt.Stringer
	fyne.Tappable
	fyne.SecondaryTappable
}

// row returns the row whose words begin with a name.
func (r *rig) row(name string) (found accountRow) {
	r.Helper()
	r.until("the row of "+name, func() bool {
		r.visit(func(object kit.Object) {
			if row, ok := object.(accountRow); ok && found == nil && strings.HasPrefix(strings.TrimPrefix(row.String(), "✓ "), name) {
				found = row
			}
		})
		return found != nil
	})
	return found
}

func (r *rig) clickRow(name string) {
	r.Helper()
	row, at := r.row(name), fyne.NewPos(120, 20)
	inWindow := fyne.CurrentApp().Driver().AbsolutePositionForObject(row).Add(at)
	row.Tapped(&fyne.PointEvent{Position: at, AbsolutePosition: inWindow})
}

func (r *rig) tickRow(name string) {
	r.Helper()
	r.row(name).Tapped(&fyne.PointEvent{Position: fyne.NewPos(15, 20)})
}

// pick opens a row's menu, and goes to one of its items by the keyboard.
func (r *rig) pick(name, label string) {
	r.Helper()
	test.TapSecondary(r.row(name))
	menu := r.w.native.Canvas().Focused().(*widget.PopUpMenu)
	for _, item := range menu.Items {
		r.press("<Down>")
		for _, part := range test.WidgetRenderer(item.(fyne.Widget)).Objects() {
			if text, ok := part.(*canvas.Text); ok && text.Text == label {
				r.press("<Return>")
				return
			}
		}
	}
	r.Fatalf("the menu of %s has no %s", name, label)
}

// seeDetails opens the first Details in sight, finds each text behind it, and closes it. None of them may be up front.
func (r *rig) seeDetails(texts ...string) {
	r.Helper()
	r.see("[Details]")
	upFront := r.screen()
	r.tap("Details")
	for _, text := range texts {
		if strings.Contains(upFront, text) {
			r.Errorf("%q is not behind Details:\n%s", text, upFront)
		}
		r.see(text)
	}
	r.press("<Escape>")
}

// wantVisits checks whose games have started, in any order.
func (r *rig) wantVisits(users string) {
	r.Helper()
	var got []string
	for _, visit := range r.box.Visits() {
		got = append(got, visit.User)
	}
	slices.Sort(got)
	if strings.Join(got, " ") != users {
		r.Errorf("games started for %q, want %q", got, users)
	}
}

// press presses the keys that are named in angle brackets, and types the other words.
func (r *rig) press(words ...string) {
	for _, word := range words {
		focused, key := r.w.native.Canvas().Focused(), &fyne.KeyEvent{Name: fyne.KeyName(strings.Trim(word, "<>"))}
		switch {
		case word == "<Tab>":
			r.w.native.Canvas().FocusNext()
		case !strings.HasPrefix(word, "<"):
			for _, letter := range word {
				r.w.native.Canvas().Focused().TypedRune(letter)
			}
		case word == "<Space>": // the real driver sends a key, and then a letter to whatever has the focus by then
			focused.TypedKey(key)
			r.w.native.Canvas().Focused().TypedRune(' ')
		case focused != nil:
			focused.TypedKey(key)
		default:
			r.w.typedKey(key)
		}
	}
}

// field returns the first field after a caption.
func (r *rig) field(caption string) (found *kit.Field) {
	r.Helper()
	r.until("the field "+caption, func() bool {
		isAfterCaption := false
		r.visit(func(object kit.Object) {
			if text, ok := object.(*kit.Text); ok && text.String() == caption {
				isAfterCaption = true
			}
			if field, ok := object.(*kit.Field); ok && isAfterCaption && found == nil {
				found = field
			}
		})
		return found != nil
	})
	return found
}

// openForm presses the link to a form, which opens once config.toml has been read.
func (r *rig) openForm(link string) {
	r.Helper()
	r.tap(link)
	r.until(link+" to open", func() bool { return r.w.navigator.form != nil })
}

func (r *rig) formIsSaved() {
	r.Helper()
	r.until("the form to be saved", func() bool { return r.w.navigator.form == nil })
}

// reload returns once every change to config.toml so far has been saved and drawn.
func (r *rig) reload() {
	r.Helper()
	isLoaded := false
	r.w.model.Config.Reload(func() { isLoaded = true })
	r.until("config.toml to be read", func() bool { return isLoaded })
}

func (r *rig) changeSettings(change func(*config.Settings)) {
	r.Helper()
	r.w.model.Config.ChangeSettings(change)
	r.reload()
}

func (r *rig) isHidden() bool { return r.w.visibility == model.Hidden }

// login plays an account of a game, as a player would.
func (r *rig) login(game, user string, remember bool) {
	r.w.applyRequest(Request{Game: game, User: user})
	if _, isInAField := r.w.native.Canvas().Focused().(*kit.Field); isInAField { // otherwise its login is saved
		r.press(sandbox.Password)
	}
	if remember {
		r.press("<Tab>", "<Space>")
	}
	r.press("<Return>")
}
