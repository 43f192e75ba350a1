package model

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/home"
	"porthole/internal/logs/support"
	"porthole/internal/text/plain"
)

// Desktop reaches outside Porthole, to the browser, the file manager and the notifications.
type Desktop struct {
	loop   *loop
	banner *Banner
	system System
	home   home.Home

	// lastNotified is closed when the last notification has been shown. It is nil before the first.
	lastNotified <-chan struct{}
}

// OpenLink opens a page in the browser. It opens only https links, because the system would as readily run a program.
func (d *Desktop) OpenLink(address string) {
	if link := plain.Link(address); link != "" {
		go d.open(link)
	}
}

// OpenOwnPage opens the Address of a question. That is a page which Porthole serves, so it need not be https.
func (d *Desktop) OpenOwnPage(address string) { go d.open(address) }

// OpenFolder shows a folder in the file manager, and makes it if need be. That also proves it no program.
func (d *Desktop) OpenFolder(dir string) {
	go func() {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			d.banner.warnThat("That folder cannot be opened.", err)
			return
		}
		d.open(dir)
	}()
}

// openIfThere is OpenFolder for a folder that only the game should make. It waits for the disk. whyNot says what its absence means.
func (d *Desktop) openIfThere(dir, whyNot string) error {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fault.Advice.New(whyNot)
	}
	go d.open(dir)
	return nil
}

// OpenLogsFolder shows where the logs are.
func (d *Desktop) OpenLogsFolder() { d.OpenFolder(d.home.Logs) }

// OpenSettingsFolder shows where config.toml is.
func (d *Desktop) OpenSettingsFolder() { d.OpenFolder(filepath.Dir(d.home.ConfigFile)) }

// open may block for as long as the program that it starts is running, so Close does not wait for it.
func (d *Desktop) open(target string) {
	if err := d.system.Open(target); err != nil {
		d.loop.window.Deliver(func() { d.loop.window.Copy(target) })
		cause := fmt.Errorf("%s could not be opened: %w", target, err)
		d.banner.warnThat("Nothing on this computer would open that, so its address has been copied for you to paste.", cause)
	}
}

// notify shows a notification after the earlier ones, without waiting for the desktop. It needs the lock held.
func (d *Desktop) notify(words string) {
	previous, finished := d.lastNotified, make(chan struct{})
	d.lastNotified = finished
	go func() {
		defer close(finished)
		if previous != nil {
			<-previous
		}
		d.system.Notify(words)
	}()
}

// SaveSupportBundle saves the logs and a summary of the settings in one file, and tells done its path.
func (d *Desktop) SaveSupportBundle(done func(path string, err error)) {
	d.loop.start(func() {
		path := filepath.Join(d.bundleFolder(), time.Now().Format("porthole-support-20060102-150405.zip"))
		bundle, err := support.Bundle(d.home)
		if err == nil {
			err = disk.Write(path, bundle, 0o600)
		}
		d.loop.window.Deliver(func() { done(path, err) })
	})
}

// bundleFolder is Downloads, unless there is none or everything belongs under PORTHOLE_HOME.
func (d *Desktop) bundleFolder() string {
	downloads := home.Expand("~/Downloads")
	if info, err := os.Stat(downloads); err == nil && info.IsDir() && d.home.Root == "" {
		return downloads
	}
	return d.home.Logs
}
