//go:build packages

package e2e

import (
	"debug/macho"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"porthole"
	"porthole/internal/dev/sandbox"
)

// sh runs a command that must succeed, outside the checkout, and returns what it printed.
func sh(t *testing.T, words ...string) string {
	t.Helper()
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir = os.TempDir()
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%q: %v\n%s", words, err, out)
	}
	return string(out)
}

func checkout() string {
	root, _ := filepath.Abs("../../..")
	return root
}

// packaged runs a make target, checks that it left the checkout alone, and returns a way to find its output.
func packaged(t *testing.T, target string, variables ...string) (find func(pattern string) string) {
	dist := t.TempDir()
	status := func() string { return sh(t, "git", "-C", checkout(), "status", "--porcelain", "--ignored") }
	before := status()
	sh(t, append([]string{"make", "-C", checkout(), target, "DIST=" + dist}, variables...)...)
	if after := status(); after != before {
		t.Errorf("packaging changed the checkout:\n%s", after)
	}
	sh(t, "env", "-C", dist, "sha256sum", "--check", "SHA256SUMS")
	return func(pattern string) string {
		found, _ := filepath.Glob(filepath.Join(dist, pattern))
		if len(found) != 1 || !strings.Contains(filepath.Base(found[0]), porthole.App().Version) {
			t.Fatalf("%s matches %q", pattern, found)
		}
		return found[0]
	}
}

func checkContains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%.2000s", want, text)
		}
	}
}

func filesUnder(dir string) (files []string) {
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return nil
	})
	return files
}

// playFromEntry starts what a desktop entry starts, and plays.
func (r *rig) playFromEntry(prefix string, as ...string) {
	entry := filepath.Join(prefix, "share/applications", porthole.App().ID+".desktop")
	sh(r.T, "desktop-file-validate", entry)
	text, _ := os.ReadFile(entry)
	as = append(as, string(regexp.MustCompile(`(?m)^Exec="?([^"\n]*)`).FindSubmatch(text)[1]))
	quit := r.open(as[0], as[1:]...)
	r.press("alice", "<Tab>", sandbox.Password, "<Return>")
	r.awaitVisits("alice")
	quit()
}

func asRoot(t *testing.T, words ...string) {
	t.Helper()
	if os.Geteuid() != 0 {
		words = append([]string{"sudo"}, words...)
	}
	sh(t, words...)
}

// checkScratchRoot installs a package into an empty root, plays it with this system's libraries, and removes it.
func checkScratchRoot(t *testing.T, root string, install, remove []string) {
	defer asRoot(t, "chown", "-R", strconv.Itoa(os.Getuid()), filepath.Dir(root)) // so that the test can tidy up
	asRoot(t, install...)
	checkContains(t, sh(t, root+"/usr/bin/porthole-cli", "check-version"), porthole.App().Version, "does not look for new versions")
	r := newRig(t, sandbox.Setup{ArchiveSize: 20e3})
	r.playFromEntry(root+"/usr", "env", "PATH="+root+"/usr/bin:"+os.Getenv("PATH"))
	asRoot(t, remove...)
	if left := filesUnder(root + "/usr"); left != nil {
		t.Errorf("left %q", left)
	}
}

func TestPackagesForLinux(t *testing.T) {
	find := packaged(t, "package-linux")
	t.Run("deb", func(t *testing.T) {
		if _, err := os.Stat("/usr/bin/porthole"); err == nil {
			t.Fatal("this test installs and removes Porthole, so remove your own copy first")
		}
		asRoot(t, "apt-get", "install", "-y", "--no-install-recommends", find("*.deb"))
		defer func() {
			files := sh(t, "dpkg", "--listfiles", "porthole")
			checkContains(t, files, "/usr/bin/porthole-cli", "THIRD-PARTY-NOTICES.txt", "metainfo.xml", "256x256", "bash-completion")
			asRoot(t, "dpkg", "--remove", "porthole")
			for file := range strings.FieldsSeq(files) {
				if _, err := os.Stat(file); err == nil && strings.Contains(file, "porthole") {
					t.Errorf("%s was left behind", file)
				}
			}
		}()
		newRig(t, sandbox.Setup{ArchiveSize: 20e3}).playFromEntry("/usr")
	})
	t.Run("rpm", func(t *testing.T) {
		listing := sh(t, "rpm", "--query", "--package", "--list", "--requires", find("*.rpm"))
		checkContains(t, listing, "/usr/bin/porthole\n", "NOTICES", "libGL.so.1", "GLIBC_2.")
		root := t.TempDir()
		rpm := []string{"rpm", "--root", root, "--dbpath", "/database", "--nodeps"}
		install := slices.Concat(rpm, []string{"--install", find("*.rpm")})
		checkScratchRoot(t, root, install, slices.Concat(rpm, []string{"--erase", "porthole"}))
	})
	t.Run("Arch", func(t *testing.T) {
		root, database := t.TempDir(), t.TempDir()
		pacman := []string{"pacman", "--config", os.DevNull, "--root", root, "--dbpath", database}
		pacman = append(pacman, "--logfile", database+"/log", "--noconfirm")
		details := sh(t, slices.Concat(pacman, []string{"--query", "--info", "--file", find("*.pkg.tar.zst")})...)
		checkContains(t, details, "glibc>=2.", "libglvnd", "x86_64", "MIT")
		pacman = append(pacman, "--nodeps", "--nodeps")
		install := slices.Concat(pacman, []string{"--upgrade", find("*.pkg.tar.zst")})
		checkScratchRoot(t, root, install, slices.Concat(pacman, []string{"--remove", "porthole"}))
	})
	t.Run("tarball, not as root", func(t *testing.T) {
		r := newRig(t, sandbox.Setup{Game: filepath.Join(bin, "porthole-sandbox")})
		sh(t, "tar", "-C", r.user, "--strip-components=1", "-xf", find("*.tar.gz"))
		as := []string{"env", "HOME=" + r.user}
		if os.Geteuid() == 0 {
			r.must(errors.Join(os.Chmod(bin, 0o755), os.Chmod(filepath.Dir(r.user), 0o755)))
			sh(t, "chown", "-R", "65534:65534", r.user, filepath.Dir(r.home.Root))
			as = append(as, "setpriv", "--reuid=65534", "--regid=65534", "--clear-groups")
		}
		sh(t, append(as, r.user+"/install.sh")...)
		r.playFromEntry(r.user+"/.local", as...)
		sh(t, append(as, r.user+"/install.sh", "--uninstall")...)
		if left := filesUnder(r.user + "/.local"); left != nil {
			t.Errorf("left %q", left)
		}
	})
}

func TestPackagesByMakeInstallFromAFreshClone(t *testing.T) {
	clone, dest := filepath.Join(t.TempDir(), "a clone"), filepath.Join(t.TempDir(), "a root")
	sh(t, "git", "clone", "--quiet", checkout(), clone)
	sh(t, "make", "-C", clone, "install", "PREFIX=/opt/games", "DESTDIR="+dest)
	checkContains(t, sh(t, dest+"/opt/games/bin/porthole-cli", "--version"), porthole.App().Version)
	checkContains(t, sh(t, "cat", dest+"/opt/games/share/applications/"+porthole.App().ID+".desktop"), `Exec="/opt/games/bin/porthole"`)
	sh(t, "make", "-C", clone, "uninstall", "PREFIX=/opt/games", "DESTDIR="+dest)
	if left := filesUnder(dest); left != nil {
		t.Errorf("left %q", left)
	}
}

// The window needs Apple's SDK, so the CLI stands in for it.
func TestPackagesMacBundle(t *testing.T) {
	dir := t.TempDir()
	for _, arch := range []string{"amd64", "arm64"} {
		sh(t, "env", "-C", checkout(), "GOOS=darwin", "GOARCH="+arch, "go", "build", "-o", filepath.Join(dir, arch), "./cmd/porthole-cli")
	}
	sh(t, "env", "-C", checkout(), "TAGS=none", "sh", "packaging/macos/bundle.sh", dir, dir+"/amd64", dir+"/arm64")
	contents := os.DirFS(filepath.Join(dir, "Porthole.app/Contents"))

	text, _ := fs.ReadFile(contents, "Info.plist")
	if err := xml.Unmarshal(text, new(struct{})); err != nil {
		t.Fatal(err)
	}
	value := func(key string) string {
		return string(regexp.MustCompile(key + `</key><string>(.*?)<`).FindSubmatch(text)[1])
	}
	if value("CFBundleIdentifier") != porthole.App().ID || value("CFBundleShortVersionString") != porthole.App().Version {
		t.Errorf("Info.plist is:\n%s", text)
	}
	for _, name := range []string{value("CFBundleExecutable"), "porthole-cli"} {
		path := filepath.Join(dir, "Porthole.app/Contents/MacOS", name)
		fat, err := macho.OpenFat(path)
		hasBoth := err == nil && len(fat.Arches) == 2 && fat.Arches[0].Cpu == macho.CpuAmd64 && fat.Arches[1].Cpu == macho.CpuArm64
		isExecutable := syscall.Access(path, 1) == nil
		if !hasBoth || !isExecutable {
			t.Errorf("%s is not a universal program: %v", name, err)
		}
	}
	icns, _ := fs.ReadFile(contents, "Resources/"+value("CFBundleIconFile"))
	if len(icns) < 8 || int(binary.BigEndian.Uint32(icns[4:])) != len(icns) {
		t.Errorf("the icon has %d bytes", len(icns))
	}
	checkContains(t, sh(t, "icns2png", "--list", filepath.Join(dir, "Porthole.app/Contents/Resources/Porthole.icns")), "256x256")
	notices, _ := fs.ReadFile(contents, "Resources/THIRD-PARTY-NOTICES.txt")
	checkContains(t, string(notices), "/fyne/v2 v2.7.1", "SIL OPEN FONT LICENSE")
}
