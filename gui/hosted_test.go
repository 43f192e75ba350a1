package gui

import (
	"path/filepath"
	"strings"
	"testing"

	"porthole/gui/internal/tabbar"
	"porthole/gui/kit"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
)

func (r *rig) entry(id string) config.Game {
	cfg, err := config.Load(r.home.ConfigFile)
	r.must(err)
	return cfg.Game(id)
}

func TestAddEditAndRemoveAServer(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.press("half typed")
	r.w.navigator.show(tabbar.Key{Kind: tabbar.AddServer})
	r.press("Zoë's Den", "<Return>")
	r.see("Type the server's address")
	r.field("Name").Replace("signal")
	r.field("Address").Replace(r.box.Signal)
	r.tap("Add server")
	r.see("Another tab has that name")
	r.field("Name").Replace("Zoë's Den")
	r.field("Address").Replace("http://lan.invalid")
	r.see("[Allow plain HTTP")
	r.tap("Add server")
	r.see("plain HTTP to another machine")
	r.field("Address").Replace(r.box.Pirates)
	r.tap("Test")
	r.seeDetails("Check the address")
	r.field("Address").Replace(strings.TrimPrefix(r.box.Signal, "http://"))
	r.tap("Test")
	r.see("It works")
	r.tap("Add server")
	r.see("[Play]")

	r.login("zo-s-den", "alice", true)
	r.see("[Choose the program…]")
	r.openForm("Edit server")
	r.press(" II", "<Return>")
	r.see("[Zoë's Den II]")
	if entry := r.entry("zo-s-den"); entry.Protocol != "signal" || entry.Name != "Zoë's Den II" {
		t.Errorf("the entry is %+v", entry)
	}

	r.openForm("Edit server")
	r.tap("Remove server")
	r.see("Remove Zoë's Den II?")
	r.tap("Remove")
	r.see("<User name:half typed>")
	if r.entry("zo-s-den").Protocol != "" || r.ring.Secrets() != nil {
		t.Errorf("left %+v and %q", r.entry("zo-s-den"), r.ring.Secrets())
	}
}

func TestTestingTachyonNeedsItsCertificate(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.w.navigator.showGame("tachyon")
	r.openForm("Edit server")
	r.field("Certificate to trust").Replace("")
	r.tap("Test")
	r.seeDetails("not trusted")
	r.field("Certificate to trust").Replace(filepath.Join(r.home.Root, "sandbox.pem"))
	r.tap("Test")
	r.see("It works")
}

func TestCreateAccountThenAgree(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.w.navigator.showGame("tachyon")
	r.tap("Create an account")
	r.press("zoe", "<Tab>", "zoe@", "<Tab>", "pass word", "<Tab>", "pass", "<Return>")
	r.see("Needs the form name@example.org")
	r.see("Not the same yet")
	r.field("Email address").Replace("zoe@example.org")
	r.press(" word", "<Return>")
	r.see("<Email address:zoe@example.org>")
	r.press("<Return>")
	r.see("The end.")
	r.press(sandbox.EmailCode, "<Return>")
	r.idle()
	if n := len(r.box.Visits()); n != 1 {
		t.Errorf("%d games started", n)
	}
}

func TestCaptchaOpensTheBrowserAndCanBeCancelled(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.box.SetOptions(sandbox.Options{SiteKey: "key"})
	r.w.navigator.showGame("signal")
	r.tap("Create an account")
	r.press("zoe", "<Tab>", "1234567")
	r.see("Needs 8 to 128")
	r.press("8", "<Tab>", "12345678", "<Return>")
	r.see("One quick check")
	r.see(<-r.opened)
	r.press("<Escape>")
	r.see("[Create account]")
	if n := len(r.box.Requests("register.json")); n != 0 {
		t.Errorf("%d registrations", n)
	}
}

func TestOperatorsConsole(t *testing.T) {
	r := newRig(t, sandbox.Setup{})
	r.w.navigator.showGame("console")
	r.seeNo("[Play]")
	r.press("guess", "<Return>")
	r.see("password is not right")
	r.field("Operator's password").SetText("")
	r.press(sandbox.Password, "<Tab>", "<Space>", "<Return>")
	r.see("Up for 1 d 2 h")
	r.see("Harbour")
	r.see("carol3")

	r.tap("Ban an account")
	r.press("bob2", "<Tab>", "2027-02-30 00:00:00", "<Return>")
	r.see("not a real date")
	r.press("<Escape>")
	r.tap("Ban")
	r.press("<Return>")
	r.see("Ban alice1?")
	if n := len(r.box.Requests("/ban")); n != 0 {
		t.Fatal("banned before the confirmation")
	}
	r.tap("Ban")
	r.see("Banned alice1 permanently.")

	r.w.native.Canvas().Focus(r.field("Accounts"))
	r.press("bob", "<Return>")
	r.seeNo("carol3")

	r.box.SetOptions(sandbox.Options{OldConsole: true})
	r.restart()
	r.w.navigator.showGame("console")
	r.press("<Return>")
	r.see("too old to list")
	r.tap("Shut down the server")
	r.see("Shut down Practice console?")
	r.tap("Shut down")
	r.see("The server has stopped.")
}

func TestAddingServersThatSpeakTheGamesProtocols(t *testing.T) {
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3})
	for _, server := range []struct{ kind, id, api, cdn, downloads string }{
		{"Toontown Rewritten", "town", r.box.Toontown + "/api", r.box.Toontown + "/cdn", r.box.Toontown + "/patches"},
		{"Pirates Online", "cove", r.box.Pirates, "", r.box.Pirates + "/download"},
	} {
		r.w.navigator.show(tabbar.Key{Kind: tabbar.AddServer})
		r.seeNo("Address of its")
		r.press(server.id, "<Tab>")
		for r.w.native.Canvas().Focused().(*kit.Button).Text() != server.kind {
			r.press("<Tab>")
		}
		r.press("<Space>")
		r.field("Address").Replace(server.api)
		if server.cdn != "" {
			r.field("Address of its list of files").Replace(server.cdn)
		}
		r.field("Address of its downloads").Replace("ftp://files.invalid")
		r.tap("Add server")
		r.see("The address of the downloads must start with")
		r.field("Address of its downloads").Replace(server.downloads)
		r.tap("Add server")
		r.tap("Install now")
		r.see("The game is ready")
		if got := r.entry(server.id); got.CDNURL != server.cdn || got.DownloadURL != server.downloads {
			t.Errorf("the entry is %+v", got)
		}
	}
}
