package model

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"porthole/internal/desktop/steam"
	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/home"
	"porthole/internal/logs/support"
	"porthole/internal/text/plain"
)

// Desktop is the actions that reach outside Porthole, to the browser, the file manager and the desktop itself.
type Desktop struct{ state *state }

// OpenLink opens a page in the browser. It opens only https links, because the system would as readily run a program.
func (d Desktop) OpenLink(address string) {
	if link := plain.Link(address); link != "" {
		go d.open(link)
	}
}

// OpenOwnPage opens the Address of a question. That is a page which Porthole serves, so it need not be https.
func (d Desktop) OpenOwnPage(address string) { go d.open(address) }

// OpenFolder shows a folder in the file manager, and makes it if need be. That also proves it no program.
func (d Desktop) OpenFolder(dir string) {
	go func() {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			d.state.warnThat("That folder cannot be opened.", err)
			return
		}
		d.open(dir)
	}()
}

// openIfThere is OpenFolder for a folder that only the game should make. It waits for the disk. whyNot says what its absence means.
func (d Desktop) openIfThere(dir, whyNot string) error {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fault.Advice.New(whyNot)
	}
	go d.open(dir)
	return nil
}

// OpenLogsFolder shows where the logs are.
func (d Desktop) OpenLogsFolder() { d.OpenFolder(d.state.launcher.Home.Logs) }

// OpenSettingsFolder shows where config.toml is.
func (d Desktop) OpenSettingsFolder() { d.OpenFolder(filepath.Dir(d.state.launcher.Home.ConfigFile)) }

// open may block for as long as the program that it starts is running, so Close does not wait for it.
func (d Desktop) open(target string) {
	s := d.state
	if err := s.system.Open(target); err != nil {
		s.window.Deliver(func() { s.window.Copy(target) })
		cause := fmt.Errorf("%s could not be opened: %w", target, err)
		s.warnThat("Nothing on this computer would open that, so its address has been copied for you to paste.", cause)
	}
}

func (d Desktop) lookForSteam() {
	if steam.IsInstalled() {
		d.state.change(func() { d.state.hasSteam = true })
	}
}

// SaveSupportBundle saves the logs and a summary of the settings in one file, and tells done its path.
func (d Desktop) SaveSupportBundle(done func(path string, err error)) {
	s := d.state
	s.start(func() {
		path := filepath.Join(d.bundleFolder(), time.Now().Format("porthole-support-20060102-150405.zip"))
		bundle, err := support.Bundle(s.launcher.Home)
		if err == nil {
			err = disk.Write(path, bundle, 0o600)
		}
		s.window.Deliver(func() { done(path, err) })
	})
}

// bundleFolder is Downloads, unless there is none or everything belongs under PORTHOLE_HOME.
func (d Desktop) bundleFolder() string {
	h := d.state.launcher.Home
	downloads := home.Expand("~/Downloads")
	if info, err := os.Stat(downloads); err == nil && info.IsDir() && h.Root == "" {
		return downloads
	}
	return h.Logs
}
