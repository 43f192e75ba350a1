package e2e

import (
	"image"
	"image/color"
	"strconv"
	"strings"
	"testing"

	"porthole/auth/accounts"
	"porthole/internal/dev/authtest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/web"
)

// These are places in the login form of a window of the usual size.
var nameField, passwordField = image.Pt(760, 118), image.Pt(760, 186)

func (r *rig) middleClick(at image.Point) {
	r.Helper()
	r.onWindow("mousemove", "--window", "%1", strconv.Itoa(at.X), strconv.Itoa(at.Y), "sleep", "0.2")
	_, err := r.desk.Do("click", "2")
	r.must(err)
}

func TestAPastedPasswordLosesItsLineEnd(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.window()
	r.press("alice", "<Tab>")
	var visits []string
	for keys, ending := range map[string]string{"<ctrl+v>": "\n", "<shift+Insert>": "\r\n"} {
		r.must(r.desk.Offer("clipboard", sandbox.Password+ending))
		r.press(keys, "<Return>")
		visits = append(visits, "alice")
		r.awaitVisits(strings.Join(visits, " "))
		r.awaitLog("state=Ended")
	}
}

func TestAMiddleClickPastesTheSelection(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.window()
	r.middleClick(nameField) // with nothing selected anywhere, which GLFW takes for an error
	r.press("alice", "<ctrl+a>")
	r.await("the name to be the selection", func() bool { return r.desk.Selection("primary") == "alice" })

	r.must(r.desk.Offer("clipboard", "not this one"))
	r.must(r.desk.Offer("primary", sandbox.Password+"\n"))
	r.middleClick(passwordField)
	r.press("<ctrl+a>", "<Return>")
	r.awaitVisits("alice")
	if got := r.desk.Selection("primary"); got != sandbox.Password+"\n" {
		t.Errorf("selecting the password has made the selection %q", got)
	}
}

func TestAPassphraseThatWasMadeWithALineEndOpensWithoutIt(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	store := accounts.Open(r.home.State, authtest.Keyring(""))
	r.must(store.CreatePassphrase("a few words\r ")) // as Porthole 0.2 took a paste from Windows
	r.must(store.Use("ttr", "alice"))
	alice := accounts.Account{Game: "ttr", User: "alice", Origin: web.Origin(r.box.Toontown)}
	r.must(store.SaveSecret(t.Context(), alice, sandbox.Password))
	r.window()
	r.press("<Return>")
	r.awaitLog("Unlock your saved logins")
	r.press("a few words", "<Return>")
	r.awaitVisits("alice")
}

// showsCaution reports whether the right of the window has the light theme's ground for a warning.
func (r *rig) showsCaution() bool {
	r.Helper()
	picture, err := r.desk.Picture(r.desk.Window("Porthole"))
	r.must(err)
	bounds := picture.Bounds()
	for y := range bounds.Dy() {
		for x := bounds.Dx() * 2 / 3; x < bounds.Dx(); x++ {
			if color.NRGBAModel.Convert(picture.At(x, y)) == (color.NRGBA{R: 0xff, G: 0xf1, B: 0xd2, A: 0xff}) {
				return true
			}
		}
	}
	return false
}

func TestAPasswordFieldWarnsOfCapsLock(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.desk.Env = append(r.desk.Env, "FYNE_THEME=light")
	r.press("<Caps_Lock>") // before Porthole is there to see the key
	r.window()
	showsNone := func() bool { return !r.showsCaution() }
	r.press("<Tab>")
	r.await("the warning", r.showsCaution)
	r.press("<Caps_Lock>")
	r.await("the warning to go", showsNone)
	r.press("<Caps_Lock>")
	r.await("the warning to come back", r.showsCaution)
	r.press("<shift+Tab>")
	r.await("the warning to go, in the name's field", showsNone)
}
