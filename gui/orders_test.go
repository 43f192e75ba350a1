package gui

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"porthole/internal/dev/sandbox"
)

// newOperatorsRig opens the window on the console, signed in and with its lists drawn.
func newOperatorsRig(t *testing.T) *rig {
	r := newRig(t, sandbox.Setup{})
	r.w.navigator.showGame("console")
	r.press(sandbox.Password, "<Return>")
	r.see("4\naccounts")
	r.see("Harbour")
	r.see("dave4")
	return r
}

// wantOnlyOrder checks that the server has received this order, and no other. So a form that
// was refused or cancelled earlier in the test has sent nothing.
func (r *rig) wantOnlyOrder(path string, fields url.Values) {
	r.Helper()
	var received []string
	for _, request := range r.box.Requests("") {
		if request.Method == http.MethodPost {
			received = append(received, request.Path+" "+request.Body)
		}
	}
	want := []string{path + " " + fields.Encode()}
	if !slices.Equal(received, want) {
		r.Errorf("the server received %q, want %q", received, want)
	}
}

func TestTheOperatorCreatesAnAccount(t *testing.T) {
	r := newOperatorsRig(t)
	r.tap("Create an account")
	r.press("frank6", "<Tab>", "never sent")
	r.tap("Cancel")

	r.tap("Create an account")
	r.press(" erin5 ", "<Return>")
	r.see("The new password is missing")
	r.field("Its password").Replace(" salt & pepper ")
	r.tap("Create")
	r.see("Created the account erin5.")
	r.see("erin5\nGM level 0 · last login never")
	r.see("5\naccounts")
	r.wantOnlyOrder("/create-account", url.Values{"id": {"erin5"}, "password": {" salt & pepper "}})
}

func TestTheOperatorCreatesARealm(t *testing.T) {
	r := newOperatorsRig(t)
	r.tap("Create a realm")
	r.press("Lagoon", "<Tab>", " low tide ", "<Tab>", " lagoon.invalid ", "<Tab>", "65536", "<Return>")
	r.see("The port must be a number from 1 to 65535")
	r.field("Port").Replace("8131")
	r.tap("Create")
	r.see("Created the realm Lagoon.")
	r.see("Lagoon\nlagoon.invalid:8131\noffline")
	r.see("1 of 3\nrealms up")
	r.wantOnlyOrder("/create-realm", url.Values{
		"id":       {"Lagoon"},
		"password": {" low tide "},
		"address":  {"lagoon.invalid"},
		"port":     {"8131"},
	})
}

func TestTheOperatorUnbansAnAccount(t *testing.T) {
	r := newOperatorsRig(t)
	r.see("1\nbanned")
	r.tap("Unban an account")
	r.tap("Unban")
	r.see("The name is missing")
	r.tap("Cancel")

	r.tap("Unban") // on the row of dave4, which fills in the name
	r.field("Reason").Replace("said sorry")
	r.tap("Unban")
	r.see("Unbanned dave4.")
	r.see("0\nbanned")
	r.seeNo("[Unban]")
	r.wantOnlyOrder("/unban-account", url.Values{"account_name": {"dave4"}, "reason": {"said sorry"}})
}

func TestTheOperatorReadsAndSetsAGMLevel(t *testing.T) {
	const newLevel = "New level (this disconnects the player)"
	r := newOperatorsRig(t)
	r.tap("Level") // on the first row, which fills in the name
	r.tap("Read its level")
	r.see("alice1 has GM level 3.")
	r.tap("Cancel")

	r.tap("Read or set a GM level")
	r.press("nobody9")
	r.tap("Read its level")
	r.see("No account is named 'nobody9'.")
	r.field("Name").Replace("bob2")
	r.tap("Read its level")
	r.see("bob2 has GM level 1.")
	r.seeNo("No account is named")

	r.field(newLevel).Replace("256")
	r.tap("Set")
	r.see("The GM level must be a number from 0 to 255")
	r.field(newLevel).Replace("2")
	r.tap("Set")
	r.see("bob2 now has GM level 2.")
	r.see("bob2\nGM level 2")
	r.wantOnlyOrder("/gm-level", url.Values{"account_name": {"bob2"}, "gm_level": {"2"}})
}

func TestTheOperatorBansAnAccountForAWhile(t *testing.T) {
	const until = "Until, in the server's local time (empty: for ever)"
	r := newOperatorsRig(t)
	r.tap("Ban an account")
	r.press("alice1", "<Return>")
	r.see("alice1 will be banned from Practice console permanently.")
	r.press("<Return>") // the keyboard starts on Cancel
	r.seeNo("Ban alice1?")

	r.tap("Ban an account")
	r.tap("Next")
	r.see("The name is missing")
	r.field("Name").Replace(" bob2 ")
	r.field(until).Replace("next week")
	r.tap("Next")
	r.see("is not a real date in the form")
	r.field(until).Replace(" 2999-01-02 03:04:05 ")
	r.field("Reason").Replace(strings.Repeat("x", 257))
	r.tap("Next")
	r.see("the server takes at most 256")
	r.field("Reason").Replace("rude & loud")
	r.tap("Next")
	r.see("bob2 will be banned from Practice console until 2999-01-02 03:04:05")
	r.tap("Ban")
	r.see("Banned bob2 until 2999-01-02 03:04:05")
	r.see("2\nbanned")
	r.wantOnlyOrder("/ban-account", url.Values{
		"account_name": {"bob2"},
		"expiration":   {"2999-01-02 03:04:05"},
		"reason":       {"rude & loud"},
	})
}

func TestTheOperatorShutsTheServerDown(t *testing.T) {
	r := newOperatorsRig(t)
	r.tap("Shut down the server")
	r.see("The login server at " + r.box.Console + " will stop.")
	r.press("<Return>") // the keyboard starts on Cancel
	r.seeNo("Shut down Practice console?")
	r.wantNoNotice("console") // an order says at once that it is under way

	r.tap("Shut down the server")
	r.tap("Shut down")
	r.see("The server has stopped.")
	r.see("Sign in to operate this server")
	r.wantOnlyOrder("/shutdown", nil)
}

// Only the server knows which names are taken or allowed, so these orders pass the form's own check.
func TestTheOperatorSeesWhyTheServerRefusedAnOrder(t *testing.T) {
	r := newOperatorsRig(t)
	for _, order := range []struct {
		form    string
		typed   []string
		refusal string
	}{
		{"Create an account", []string{"bob2", "<Tab>", "secret"}, "That account exists"},
		{"Create an account", []string{"x", "<Tab>", "secret"}, "A name needs 3 to 16 letters and digits"},
		{"Create a realm", []string{"Harbour", "<Tab>", "secret", "<Tab>", "harbour.invalid", "<Tab>", "8131"}, "That realm exists"},
		{"Unban an account", []string{"nobody9"}, "There is no account named nobody9."},
		{"Read or set a GM level", []string{"nobody8", "<Tab>", "<Tab>", "2"}, "No account is named 'nobody8'."},
	} {
		r.tap(order.form)
		r.press(order.typed...)
		r.press("<Return>")
		r.see(order.refusal)
	}
}

// The server fails when it is given the level that an account has. An order that failed may have been
// carried out all the same, so no button offers to send it again.
func TestTheOperatorIsNotOfferedAFailedOrderAgain(t *testing.T) {
	r := newOperatorsRig(t)
	r.tap("Read or set a GM level")
	r.press("bob2", "<Tab>", "<Tab>", "1", "<Return>")
	r.seeDetails("the account already has that level")
	r.see("[Details]")
	if strings.Contains(r.screen(), "[Try again]") {
		t.Error("the failure comes with a button to try again")
	}
	r.wantOnlyOrder("/gm-level", url.Values{"account_name": {"bob2"}, "gm_level": {"1"}})
}
