//go:build packages

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"porthole"
	"porthole/internal/dev/sandbox"
)

const nextVersion = "99.0.0"

// Update now is here in a window of the usual size.
const updateNowX, updateNowY = 760, 76

// minisignKeys has Debian's minisign make a pair whose secret half has a password.
func minisignKeys(t *testing.T, password string) (public, secretFile string) {
	dir := t.TempDir()
	generate := exec.Command("minisign", "-G", "-p", dir+"/public", "-s", dir+"/secret")
	generate.Stdin = strings.NewReader(password + "\n" + password + "\n")
	if out, err := generate.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return strings.TrimSpace(sh(t, "tail", "-n", "1", dir+"/public")), dir + "/secret"
}

// publishNextVersion packages a copy of the checkout under a later version, and serves it with its signed list.
func (b *wineRig) publishNextVersion(password string, variables ...string) {
	source, dist := b.TempDir(), b.TempDir()
	sh(b.T, "sh", "-c", `git -C "$0" ls-files -z --cached --others --exclude-standard | tar -C "$0" --null -T - -cf - | tar -C "$1" -xf -`,
		checkout(), source)
	sh(b.T, "sed", "-i", `s/^Version = .*/Version = "`+nextVersion+`"/`, source+"/FyneApp.toml")
	b.must(os.WriteFile(source+"/notes", []byte("Logs in again.\n"), 0o600))
	command := exec.Command("make", "-C", source, "package-windows", "release-list", "DIST="+dist, "RELEASE_NOTES_FILE=notes",
		"RELEASE_PAGE_URL="+sandbox.ReleasePage, "RELEASE_DOWNLOAD_URL="+strings.TrimSuffix(b.box.ReleaseList, "latest.json"))
	command.Args = append(command.Args, variables...)
	command.Stdin = strings.NewReader(password + "\n")
	if out, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	for _, path := range filesUnder(dist) {
		content, err := os.ReadFile(path)
		b.must(err)
		b.box.PutReleaseFile(filepath.Base(path), content)
	}
}

// signingScript returns a script that signs the file that it is given, as a hardware key's own tool would.
func signingScript(t *testing.T, pkcs12 string) string {
	path := filepath.Join(t.TempDir(), "sign it")
	script := fmt.Sprintf(`osslsigncode sign -pkcs12 %q -pass "throw away" -in "$1" -out "$1.signed" && mv "$1.signed" "$1"`, pkcs12)
	if err := os.WriteFile(path, []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// checkABlockedUpgradeFails runs an installer while porthole.exe is held open, as a virus scanner may hold it.
// Update now goes by the installer's exit status, and the installed programs must stay as they were.
func (b *wineRig) checkABlockedUpgradeFails(installer string) {
	script := []string{
		`@call :install < "%LOCALAPPDATA%\Programs\Porthole\porthole.exe"`,
		`@exit /b 0`,
		`:install`,
		`@start "" /wait "Z:` + strings.ReplaceAll(installer, "/", `\`) + `" /S`,
		`@echo status %errorlevel%`,
	}
	b.must(os.WriteFile(filepath.Join(b.user, "blocked.bat"), []byte(strings.Join(script, "\r\n")), 0o600))
	before := filesUnder(b.installed)
	checkContains(b.T, b.wine("", "cmd", "/c", "blocked.bat"), "status 2")
	if after := filesUnder(b.installed); !slices.Equal(before, after) {
		b.Errorf("there were %q, and there are %q", before, after)
	}
}

func TestPackagesUpgradeThemselvesWhileAGameRuns(t *testing.T) {
	const password = "a password for the key"
	standIn := buildForWindows(t, "porthole-sandbox")
	b := newWineRig(t, sandbox.Setup{})
	publicKey, secretKey := minisignKeys(t, password)
	channel := []string{"RELEASE_LIST_URL=" + b.box.ReleaseList, "RELEASE_PUBLIC_KEY=" + publicKey}
	find := packaged(t, "package-windows", channel...)
	pem, pkcs12 := throwawayCertificate(t)
	signCommand := fmt.Sprintf("WINDOWS_SIGN_COMMAND=sh %q", signingScript(t, pkcs12))
	b.publishNextVersion(password, append(channel, "RELEASE_SECRET_KEY_FILE="+secretKey, signCommand)...)

	b.wine("", find("*-setup.exe"), "/S")
	cli, window := b.installed+"/porthole-cli.exe", b.installed+"/porthole.exe"
	b.home.State = filepath.Join(b.profile, "AppData/Local/Porthole/state")
	const toontown = "api_url = '%s/api'\ncommand = ['Z:%s', '%s']\nenv = { %s = '10m' }\n"
	b.configureOnlyToontown(fmt.Sprintf(toontown, b.box.Toontown, standIn, sandbox.GameArgument, sandbox.PlayFor))
	b.wine(sandbox.Password+"\r\n", cli, "play", "ttr", "--user", "alice", "--remember", "--detach")
	b.awaitVisits("alice")
	checkContains(t, b.wine("", cli, "check-version"), nextVersion+" is out, and this is "+porthole.App().Version, "Logs in again.")

	b.must(b.desk.StartWindowManager())
	b.open("sh", filepath.Join(checkout(), "scripts/wine.sh"), window)
	b.awaitLog("latest=" + nextVersion)
	b.await("Update now to be pressed", func() bool {
		b.click(updateNowX, updateNowY, 1)
		return len(b.box.Requests("-setup.exe")) > 0
	})
	b.awaitLog(`"window open" version=` + nextVersion)

	checkContains(t, b.wine("", cli, "check-version"), nextVersion+" is up to date")
	for _, signed := range []string{window, cli, b.installed + "/uninstall.exe"} {
		sh(t, "osslsigncode", "verify", "-CAfile", pem, "-in", signed)
	}
	b.awaitMoreLines(strings.TrimSuffix(filepath.Base(filesUnder(filepath.Join(b.home.Logs, "games"))[0]), ".log"))
	if left := filesUnder(filepath.Join(b.home.State, "installer")); left != nil {
		t.Errorf("left %q", left)
	}

	// The new window knows of the old game, and has the password.
	b.wine("", window, "--play")
	b.awaitLog("Already playing")
	b.must(b.desk.Focus("Porthole"))
	b.press("<Tab>", "<Return>")
	b.awaitVisits("alice alice")
}
