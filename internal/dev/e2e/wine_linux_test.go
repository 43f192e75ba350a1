//go:build packages

package e2e

import (
	"bytes"
	"debug/pe"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"porthole"
	"porthole/assets"
	"porthole/internal/config"
	"porthole/internal/dev/fonttest"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/home"
	"porthole/internal/logs"
	"porthole/internal/procs"
)

// A wineRig is a rig with a Wine prefix, in which Porthole uses Windows' usual folders.
type wineRig struct {
	*rig

	// profile is the Windows user's folder, and installed the program's, as Linux sees them.
	profile, installed string
}

func newWineRig(t *testing.T, setup sandbox.Setup) *wineRig {
	b := &wineRig{rig: newRig(t, setup)}
	prefix := t.TempDir()
	b.desk.Env = append(b.desk.Env, "WINEPREFIX="+prefix, home.Variable+"=")
	// A Linux Porthole that a test starts without its home would have the real games' addresses. This stops it first.
	usualSettings := filepath.Join(b.user, ".config/porthole/config.toml")
	b.must(os.MkdirAll(filepath.Dir(usualSettings), 0o700))
	b.must(os.WriteFile(usualSettings, []byte("this test must set "+home.Variable), 0o600))
	t.Cleanup(func() {
		b.run("wineserver", "--kill")
		b.run("wineserver", "--wait")
	})
	name := strings.TrimSpace(b.wine("", "cmd", "/c", "echo %USERNAME%"))
	b.profile = filepath.Join(prefix, "drive_c/users", name)
	b.installed = filepath.Join(b.profile, "AppData/Local/Programs/Porthole")
	b.home.Logs = filepath.Join(b.profile, "AppData/Local/Porthole/logs")
	return b
}

// wine runs a program that must succeed. Its output goes to a file, since Wine's services would hold a pipe open.
func (b *wineRig) wine(input string, words ...string) string {
	b.Helper()
	output, err := os.Create(filepath.Join(b.TempDir(), "output"))
	b.must(err)
	defer output.Close()
	cmd := b.desk.Command("sh", append([]string{filepath.Join(checkout(), "scripts/wine.sh")}, words...)...)
	cmd.Dir = b.user
	cmd.Stdin = strings.NewReader(input)
	cmd.Stdout = output
	cmd.Stderr = output
	err = cmd.Run()
	text, _ := os.ReadFile(output.Name())
	if err != nil {
		b.Fatalf("%q: %v\n%s", words, err, text)
	}
	return string(text)
}

// configureOnlyToontown writes the Windows user's config.toml. It hides every other built-in game, which would have its real address.
func (b *wineRig) configureOnlyToontown(keys string) {
	settings := filepath.Join(b.profile, "AppData/Roaming/Porthole/config.toml")
	b.must(os.MkdirAll(filepath.Dir(settings), 0o755))
	b.must(os.WriteFile(settings, []byte("[games.ttr]\n"+keys), 0o644))
	b.must(sandboxhome.Confine(settings, b.box.Console))
}

func (b *wineRig) countExisting(paths ...string) (count int) {
	for _, path := range paths {
		if _, err := os.Stat(filepath.Join(b.profile, path)); err == nil {
			count++
		}
	}
	return count
}

func (b *wineRig) uninstall(flags ...string) {
	b.wine("", append([]string{b.installed + "/uninstall.exe", "/S"}, flags...)...)
	b.run("wineserver", "--wait") // the uninstaller returns at once, and goes on from a copy of itself
}

func throwawayCertificate(t *testing.T) (pem, pkcs12 string) {
	dir := t.TempDir()
	pem = dir + "/cert.pem"
	pkcs12 = dir + "/cert.p12"
	sh(t, "openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes",
		"-subj", "/CN=Throwaway", "-addext", "extendedKeyUsage=codeSigning",
		"-keyout", dir+"/key", "-out", pem)
	sh(t, "openssl", "pkcs12", "-export", "-in", pem, "-inkey", dir+"/key", "-passout", "pass:throw away", "-out", pkcs12)
	return pem, pkcs12
}

func TestPackagesForWindows(t *testing.T) {
	pem, pkcs12 := throwawayCertificate(t)
	find := packaged(t, "package-windows", "WINDOWS_CERTIFICATE="+pkcs12, "WINDOWS_CERTIFICATE_PASSWORD=throw away")
	checkContains(t, sh(t, "unzip", "-l", find("*.zip")), "Porthole/porthole.exe", "Porthole/porthole-cli.exe", "THIRD-PARTY-NOTICES.txt")
	b := newWineRig(t, sandbox.Setup{ArchiveSize: 20e3})
	cli, window := b.installed+"/porthole-cli.exe", b.installed+"/porthole.exe"
	const (
		menu    = "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Porthole.lnk"
		desktop = "Desktop/Porthole.lnk"
		game    = "Jeux vidéo/Toontown/TTREngine64.exe"
	)
	installedApps := func() string {
		return b.wine("", "reg", "query", `HKCU\Software\Microsoft\Windows\CurrentVersion`, "/s")
	}

	b.wine("", find("*-setup.exe"), "/S")
	if b.countExisting(menu) != 1 || b.countExisting(desktop) != 0 {
		t.Errorf("shortcuts: %q", filesUnder(b.profile))
	}
	checkContains(t, installedApps(), porthole.App().ID, "DisplayVersion")
	for _, signed := range []string{find("*-setup.exe"), window, cli, b.installed + "/uninstall.exe"} {
		sh(t, "osslsigncode", "verify", "-CAfile", pem, "-in", signed)
	}
	checkResources(t, window)
	b.checkABlockedUpgradeFails(find("*-setup.exe"))

	standIn := buildForWindows(t, "porthole-sandbox")
	program, _ := os.ReadFile(standIn)
	b.box.PublishToontown(sandbox.File{Name: "TTREngine64.exe", Content: sandbox.Pack(program)})
	b.configureOnlyToontown(fmt.Sprintf("api_url = '%[1]s/api'\ncdn_url = '%[1]s/cdn'\ndir = '~\\Jeux vidéo\\Toontown'\n", b.box.Toontown))
	b.wine(sandbox.Password+"\r\n", cli, "play", "ttr", "--user", "alice", "--remember")
	checkContains(t, b.box.Visits()[0].Dir, `\Jeux vidéo\Toontown`)

	// A Linux player gets the same build, and starts it through Wine. It goes outside the home, which
	// is searched for secrets, because the stand-in game has the practice password compiled in.
	b.must(config.EditGame(b.home.ConfigFile, "ttr", func(g *config.Game) {
		g.Command = config.Words{}
		g.Platform = "windows"
		g.Wrapper = config.Words{List: []string{"wine"}}
		g.Dir = filepath.Join(filepath.Dir(standIn), "Toontown")
	}))
	b.linuxTerminal(home.Variable+"="+b.home.Root, "LC_ALL=C.UTF-8")(sandbox.Password, "play", "ttr", "--user", "bob")

	credentials := func() int {
		return strings.Count(b.wine("", "reg", "query", `HKCU\Software\Wine`, "/s"), "Generic: Porthole:")
	}
	if credentials() != 1 {
		t.Errorf("the Credential Manager has %d items", credentials())
	}

	// The second install goes over a running window, which has played with the saved password.
	b.must(b.desk.StartWindowManager())
	b.open("sh", filepath.Join(checkout(), "scripts/wine.sh"), window, "--play")
	b.awaitVisits("alice bob alice")
	checkCentredAndRestored(b.rig, func() { b.wine("", window) })
	b.wine("", find("*-setup.exe"), "/S", "/DESKTOP")
	b.wine("", cli, "play", "ttr")
	b.awaitVisits("alice bob alice alice")
	b.wine("", "taskkill", "/f", "/im", "porthole.exe")
	if b.countExisting(desktop) != 1 {
		t.Error("no shortcut on the desktop")
	}
	b.must(b.box.CheckFiles(filepath.Join(b.profile, "AppData/Local/Porthole")))

	b.uninstall()
	if b.countExisting(menu, desktop, "AppData/Local/Programs/Porthole") != 0 || strings.Contains(installedApps(), porthole.App().ID) {
		t.Errorf("the uninstaller left %q", filesUnder(b.profile))
	}
	kept := b.countExisting(game, "AppData/Roaming/Porthole/config.toml", "AppData/Local/Porthole/state/accounts.json")
	if kept != 3 || credentials() != 1 {
		t.Error("the uninstaller took the player's data unasked")
	}
	b.wine("", find("*-setup.exe"), "/S")
	b.must(os.WriteFile(filepath.Join(b.profile, "AppData/Local/Porthole/state/accounts.json"), []byte("{damaged"), 0o600))
	b.uninstall("/PURGE")
	if b.countExisting("AppData/Roaming/Porthole", "AppData/Local/Porthole") != 0 || credentials() != 0 {
		t.Errorf("after a purge there are %d credentials, and %q", credentials(), filesUnder(b.profile))
	}
}

func TestPackagesRegisterTheIDThatHeadsAToast(t *testing.T) {
	find := packaged(t, "package-windows")
	b := newWineRig(t, sandbox.Setup{})
	b.configureOnlyToontown(fmt.Sprintf("api_url = '%s/api'\n", b.box.Toontown))
	portable := t.TempDir()
	sh(t, "unzip", "-q", find("*.zip"), "-d", portable)
	const ids = `HKEY_CURRENT_USER\Software\Classes\AppUserModelId`
	b.wine("", "reg", "add", ids+`\Another.Program`, "/v", "DisplayName", "/d", "Another", "/f")
	registered := func() string { return b.wine("", "reg", "query", ids, "/s") }

	checkRegisters := func(window string) {
		b.open("sh", filepath.Join(checkout(), "scripts/wine.sh"), window)
		iconValue := regexp.MustCompile(`IconUri +REG_SZ +(.*\S)`)
		b.await("the id to be registered", func() bool { return iconValue.MatchString(registered()) })
		checkContains(t, registered(), ids+`\`+porthole.App().ID, "DisplayName    REG_SZ    Porthole")
		icon := strings.TrimSpace(b.wine("", "winepath", "--unix", iconValue.FindStringSubmatch(registered())[1]))
		if content, err := os.ReadFile(icon); err != nil || !bytes.Equal(content, assets.Icon) {
			t.Errorf("the icon is %s: %v", icon, err)
		}
		b.wine("", "taskkill", "/f", "/im", "porthole.exe")
	}
	checkRegisters(filepath.Join(portable, "Porthole/porthole.exe"))

	b.wine("", "reg", "delete", ids+`\`+porthole.App().ID, "/f")
	b.wine("", find("*-setup.exe"), "/S")
	checkRegisters(b.installed + "/porthole.exe")
	b.uninstall()
	if left := registered(); strings.Contains(left, porthole.App().ID) || !strings.Contains(left, "Another.Program") {
		t.Errorf("the uninstaller left %s", left)
	}
}

func TestPackagesOpenOrSayWhyUnderWine(t *testing.T) {
	find := packaged(t, "package-windows")
	b := newWineRig(t, sandbox.Setup{})
	b.configureOnlyToontown(fmt.Sprintf("api_url = '%s/api'\n", b.box.Toontown))
	portable := t.TempDir()
	sh(t, "unzip", "-q", find("*.zip"), "-d", portable)
	window := []string{filepath.Join(checkout(), "scripts/wine.sh"), filepath.Join(portable, "Porthole/porthole.exe")}
	fonts := filepath.Join(b.profile, "AppData/Local/Microsoft/Windows/Fonts")
	b.putFont(filepath.Join(fonts, "backward.ttf"), fonttest.Damaged()[fonttest.BackwardRange])
	b.putFont(filepath.Join(fonts, "endless.ttf"), fonttest.Damaged()[fonttest.EndlessOutline])
	b.putFont(filepath.Join(fonts, "sound.ttf"), fonttest.Sound())

	// The endless font keeps the window empty for some seconds, in which it is killed.
	b.must(b.desk.Launch(b.desk.Command("sh", window...)))
	owner, err := b.desk.Do("search", "--sync", "--onlyvisible", "--name", "^Porthole$", "getwindowpid")
	b.must(err)
	sh(t, "sh", "-c", `kill -KILL "$0"`, owner)
	b.must(b.desk.Focus("Porthole could not start"))
	b.wine("", "taskkill", "/f", "/im", "porthole.exe")

	b.open("sh", window...)
	log, _ := os.ReadFile(logs.OwnPath(b.home))
	checkContains(t, string(log), "backward.ttf", "endless.ttf")
	if strings.Contains(string(log), "sound.ttf") || strings.Contains(string(log), "the system's fonts are left out") {
		t.Error("the sound font was left out")
	}
	b.wine("", "taskkill", "/f", "/im", "porthole.exe")
}

// buildForWindows returns the path of a program from cmd that needs no C compiler.
func buildForWindows(t *testing.T, name string) string {
	program := filepath.Join(t.TempDir(), name+".exe")
	sh(t, "env", "-C", checkout(), "GOOS=windows", "go", "build", "-ldflags=-s -w", "-o", program, "./cmd/"+name)
	return program
}

func TestPackagesFindEachToonsAccountUnderWine(t *testing.T) {
	standIn := buildForWindows(t, "porthole-sandbox")

	t.Run("the Linux build, with wine as the wrapper", func(t *testing.T) {
		b := newWineRig(t, sandbox.Setup{Game: standIn, PlayFor: 5 * time.Minute})
		b.must(config.EditGame(b.home.ConfigFile, "ttr", func(g *config.Game) { g.Wrapper.List = []string{"wine"} }))
		// The first game must be what starts Wine's server, which then holds the second game's sockets too.
		b.run("wineserver", "--wait")
		cli := b.linuxTerminal(home.Variable+"="+b.home.Root, "LC_ALL=C.UTF-8")
		checkPortsInOppositeOrder(b.rig, cli)

		cli(sandbox.Password, "play", "ttr", "--user", "aloof", "--detach")
		checkToons(b.rig, cli, "alice: Dizzy", "late: Snoozy", ": Toon of aloof")
	})

	t.Run("the Windows build", func(t *testing.T) {
		b := newWineRig(t, sandbox.Setup{Game: "Z:" + standIn, PlayFor: 5 * time.Minute})
		b.desk.Env = append(b.desk.Env, home.Variable+"=Z:"+b.home.Root)
		cli := buildForWindows(t, "porthole-cli")
		checkPortsInOppositeOrder(b.rig, func(input string, args ...string) string {
			return b.wine(input, append([]string{cli}, args...)...)
		})
	})
}

func checkResources(t *testing.T, path string) {
	program, err := pe.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer program.Close()
	if program.OptionalHeader.(*pe.OptionalHeader64).Subsystem != pe.IMAGE_SUBSYSTEM_WINDOWS_GUI {
		t.Error("the window's program opens a console")
	}
	resources, _ := program.Section(".rsrc").Data()
	checkContains(t, strings.ReplaceAll(string(resources), "\x00", ""), "PerMonitorV2", "\x89PNG", "ProductVersion"+porthole.App().Version)
}

func TestPackagesPlayClashInItsOwnWinePrefix(t *testing.T) {
	b := newWineRig(t, sandbox.Setup{PlayFor: 5 * time.Minute})
	b.run("wineserver", "--wait") // so that the first game is what starts Wine's server
	prefix := filepath.Join(b.user, ".local/share/wineprefixes/Clash")
	b.must(os.MkdirAll(filepath.Dir(prefix), 0o755))
	b.must(os.Rename(filepath.Join(b.profile, "../../.."), prefix))
	b.desk.Env = append(b.desk.Env, "WINEPREFIX="+prefix) // for ending its server afterwards
	folder := filepath.Join(prefix, "drive_c/users/Someone Else/AppData/Local/Corporate Clash")
	b.must(os.MkdirAll(folder, 0o755))
	b.must(os.Symlink(buildForWindows(t, "porthole-sandbox"), filepath.Join(folder, "CorporateClash.exe")))
	b.must(config.EditGame(b.home.ConfigFile, "clash", func(g *config.Game) { g.Command = config.Words{} }))
	// The prefix goes before the user's folder is searched for secrets, since the stand-in has the practice password compiled in.
	t.Cleanup(func() {
		b.stopGames()
		b.run("wineserver", "--kill")
		b.run("wineserver", "--wait")
		b.must(os.RemoveAll(prefix))
	})

	cli := b.linuxTerminal(home.Variable+"="+b.home.Root, "WINEPREFIX=", "LC_ALL=C.UTF-8")
	checkContains(t, cli("", "installs", "clash"), "wine", folder)
	cli(sandbox.Password, "play", "clash", "--user", "alice", "--detach")
	b.awaitVisits("alice")
	cli(sandbox.Password, "play", "clash", "--user", "bob", "--detach")
	b.awaitVisits("alice bob")
	for _, visit := range b.box.Visits() {
		checkContains(t, visit.Dir, `C:\users\Someone Else\AppData\Local\Corporate Clash`)
	}
	runs := b.running()
	for _, run := range runs {
		for _, process := range procs.Family(run.Keeper) {
			if leak := b.box.Leak(strings.Join(process.Args, " ")); leak != "" {
				t.Errorf("a command line holds a secret: %q", process.Args)
			}
		}
	}
	if _, err := os.Stat(filepath.Join(b.user, ".wine")); err == nil || len(runs) != 2 {
		t.Fatalf("%d games run, or the default prefix was made", len(runs))
	}

	b.must(runs[0].Stop())
	b.must(runs[0].Wait(t.Context()))
	b.home.Logs = filepath.Join(b.home.Root, "logs") // this Porthole is the Linux build
	b.awaitMoreLines(runs[1].ID)
	if left := b.running(); len(left) != 1 || left[0].User != "bob" {
		t.Errorf("%d games are left", len(left))
	}
}

// Wine holds no file as Linux holds a program of its own, so only a real one can show that a game under it is seen.
func TestPackagesLeaveAloneAGameThatWineRunsWithoutPorthole(t *testing.T) {
	b := newWineRig(t, sandbox.Setup{ArchiveSize: 20e3})
	dir := filepath.Join(b.profile, "../../Games/Toontown")
	b.must(config.EditGame(b.home.ConfigFile, "ttr", func(g *config.Game) {
		g.Command = config.Words{}
		g.Platform = "windows"
		g.Dir = dir
	}))
	// Wine's own command prompt is the game, since it runs for as long as its input is open.
	prompt, err := os.ReadFile(filepath.Join(b.profile, "../../windows/system32/cmd.exe"))
	b.must(err)
	engine := sandbox.File{Name: "TTREngine64.exe", Content: sandbox.Pack(prompt)}
	pack := filepath.Join(t.TempDir(), "a.mf")
	b.must(os.WriteFile(pack, sandbox.ContentPack("a"), 0o644))
	cli := func(args ...string) string {
		cmd := b.desk.Command(filepath.Join(bin, "porthole-cli"), args...)
		cmd.Env = append(cmd.Env, home.Variable+"="+b.home.Root)
		output, _ := cmd.CombinedOutput()
		return string(output)
	}
	publish := func(data string) {
		b.box.PublishToontown(engine, sandbox.File{Name: "phase_3.mf", Content: sandbox.Pack([]byte(data))})
	}
	publish("first")
	checkContains(t, cli("update", "ttr"), "is up to date")
	otherCopy := filepath.Join(t.TempDir(), engine.Name)
	b.must(os.WriteFile(otherCopy, prompt, 0o644))

	for _, program := range []string{engine.Name, filepath.Join(dir, engine.Name), `c:\games\toontown\ttrengine64.exe`} {
		stop := b.startPrompt(dir, program)
		publish(program)
		checkContains(t, cli("update", "ttr"), "The game is running")
		checkContains(t, cli("packs", "add", "ttr", pack), "is running")
		stop()

		stop = b.startPrompt(filepath.Dir(otherCopy), engine.Name)
		checkContains(t, cli("update", "ttr"), "1 file installed")
		stop()
	}
}

// startPrompt starts a copy of Wine's command prompt, and returns once it has printed something.
func (b *wineRig) startPrompt(dir, program string) (stop func()) {
	output, err := os.Create(filepath.Join(b.TempDir(), "output"))
	b.must(err)
	defer output.Close()
	prompt := b.desk.Command("sh", filepath.Join(checkout(), "scripts/wine.sh"), program)
	prompt.Dir = dir
	prompt.Stdout = output
	input, err := prompt.StdinPipe()
	b.must(err)
	b.must(prompt.Start())
	b.await("Wine's prompt", func() bool {
		text, _ := os.ReadFile(output.Name())
		return strings.Contains(string(text), ">")
	})
	return func() {
		_, err := input.Write([]byte("exit\r\n"))
		b.must(err)
		b.must(prompt.Wait())
	}
}
