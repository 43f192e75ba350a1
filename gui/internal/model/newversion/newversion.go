// Package newversion tells the window of a newer Porthole, and carries out the player's answer.
package newversion

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"runtime"
	"sync"
	"time"

	"porthole/gui/internal/notice"
	"porthole/internal/config"
	"porthole/internal/disk"
	"porthole/internal/fault"
	"porthole/internal/release"
	"porthole/internal/web"
)

// lookEvery is how often the home's memory is asked whether a check is due.
const lookEvery = time.Hour

// Stage is how far the player has taken an offer.
type Stage int

// The stages.
const (
	// None is no offer at all.
	None Stage = iota
	Offered
	Downloading
	Installing
	// Installed waits for the window to be opened again.
	Installed
)

// Offer is what the banner shows.
type Offer struct {
	release.News

	Stage Stage
	// Share is how much has been downloaded, from 0 to 1.
	Share float64
	// Problem is why the last Update failed, or nil.
	Problem *notice.Notice
}

// Owner is what a Watcher needs of the model. None of its functions is called with the watcher's lock held.
type Owner struct {
	Channel release.Channel
	Memory  release.Memory
	// Dial is nil for the real network.
	Dial web.Dialer
	// RunInstaller is nil unless this Porthole can replace itself. OpenLink takes its place then.
	RunInstaller func(path string) error
	OpenLink     func(address string)

	// Life ends every request.
	Life context.Context
	// Go runs work on another goroutine, and GoInOrder does so after the work that it was given before.
	Go, GoInOrder func(work func())
	// Changed says that there is a new Offer.
	Changed func()
	// Installed says that the new version is in place.
	Installed func()
}

// Watcher is the actions on a new version. They return at once, and any goroutine may call them.
type Watcher struct {
	owner Owner

	mu       sync.Mutex
	settings config.Settings
	nextLook time.Time
	offer    Offer
	// answers counts the player's, so that a look which began before one cannot bring the banner back.
	answers int
	// installed is the version that this window has put in place, and so must not offer again.
	installed      string
	cancelDownload context.CancelFunc
}

// New returns a watcher, which makes no request until its first Tick.
func New(owner Owner) *Watcher { return &Watcher{owner: owner, cancelDownload: func() {}} }

// CanCheck reports whether this build has anywhere to look.
func (w *Watcher) CanCheck() bool { return w.owner.Channel.Exists() }

// Offer returns what to show.
func (w *Watcher) Offer() Offer {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.offer.Stage == Offered && w.settings.CheckVersion == config.Off {
		return Offer{}
	}
	return w.offer
}

func (w *Watcher) change(edit func()) {
	w.mu.Lock()
	edit()
	w.mu.Unlock()
	w.owner.Changed()
}

// Tick takes in the present settings, and begins a check if they allow one and it is due.
func (w *Watcher) Tick(settings config.Settings) {
	w.mu.Lock()
	wasSwitched := settings.CheckVersion != w.settings.CheckVersion
	w.settings = settings
	isDue := w.CanCheck() && settings.CheckVersion != config.Off && !time.Now().Before(w.nextLook)
	if isDue {
		w.nextLook = time.Now().Add(lookEvery)
	}
	answers := w.answers
	w.mu.Unlock()
	if wasSwitched {
		w.owner.Changed()
	}
	if isDue {
		w.owner.Go(func() { w.look(answers) })
	}
}

// look makes the day's check if nobody has, and shows what the home knows. A failure is only logged.
func (w *Watcher) look(answersBefore int) {
	if isOurs := w.owner.Memory.ClaimCheck(); isOurs {
		list, _, err := w.fetchList(w.owner.Life)
		if err == nil {
			err = w.owner.Memory.Learn(list.News)
		} else if fault.Of(err) == fault.Offline { // as when the window opens before the Wi-Fi is up
			err = errors.Join(err, w.owner.Memory.CancelClaim())
		}
		slog.Info("checked for a new version", "latest", list.Version, "error", err)
	}
	news, isOffered := w.owner.Memory.Offer()
	w.change(func() {
		switch {
		case w.answers != answersBefore || w.offer.Stage > Offered:
		case isOffered && news.Version != w.installed:
			w.offer = Offer{News: news, Stage: Offered}
		default:
			w.offer = Offer{}
		}
	})
}

func (w *Watcher) fetchList(ctx context.Context) (release.List, *web.Client, error) {
	client, err := web.New("", w.owner.Dial)
	if err != nil {
		return release.List{}, nil, err
	}
	w.mu.Lock()
	client.Proxy = w.settings.Proxy
	w.mu.Unlock()
	list, err := w.owner.Channel.Latest(ctx, client)
	return list, client, err
}

// Later takes the banner away for a day.
func (w *Watcher) Later() {
	w.dismiss(func(string) error { return w.owner.Memory.Postpone() })
}

// Skip takes the banner away until there is a version after this one.
func (w *Watcher) Skip() { w.dismiss(w.owner.Memory.Skip) }

func (w *Watcher) dismiss(remember func(version string) error) {
	var version string
	w.change(func() {
		version = w.offer.Version
		w.offer = Offer{}
		w.answers++
	})
	if version == "" { // as after a double click
		return
	}
	w.owner.GoInOrder(func() {
		if err := remember(version); err != nil {
			slog.Warn("the answer about a new version was not saved", "error", err)
		}
	})
}

// Update installs the new version, or opens its page where Porthole cannot replace itself.
func (w *Watcher) Update() {
	if w.owner.RunInstaller == nil {
		w.owner.OpenLink(w.Offer().Page)
		return
	}
	var ctx context.Context
	w.change(func() {
		if w.offer.Stage == Offered {
			w.offer = Offer{News: w.offer.News, Stage: Downloading}
			ctx, w.cancelDownload = context.WithCancel(w.owner.Life)
		}
	})
	if ctx != nil {
		w.owner.Go(func() { w.end(w.install(ctx)) })
	}
}

// Cancel gives up a download. An installer that has started is left to finish.
func (w *Watcher) Cancel() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.cancelDownload()
}

// install fetches the list again, so that only what has just had its signature checked decides what is run.
func (w *Watcher) install(ctx context.Context) error {
	list, client, err := w.fetchList(ctx)
	if err != nil {
		return err
	}
	if list.ComesBefore(w.Offer().News) {
		return release.ErrWithdrawn
	}
	dir := w.owner.Memory.DownloadDir()
	_ = os.RemoveAll(dir) // what a window left that was killed in the middle
	path, err := list.DownloadInstaller(ctx, client, dir, func(share float64) {
		w.change(func() { w.offer.Share = share })
	})
	if err != nil {
		return err
	}
	// Windows can hold on to a program for a moment after it has ended.
	defer func() { _ = disk.Retry(func() error { return os.Remove(path) }) }()
	w.change(func() { w.offer = Offer{News: list.News, Stage: Installing} })
	return w.owner.RunInstaller(path)
}

// errDiskFull is Advice, since the usual notice of a full disk speaks of a game and its folder.
var errDiskFull = fault.Advice.New("the disk is too full for the new version, so make some room and try again")

func (w *Watcher) end(err error) {
	slog.Info("updating Porthole ended", "error", err)
	if fault.OfDisk(err, runtime.GOOS) == fault.DiskFull {
		err = errDiskFull
	}
	w.change(func() {
		w.cancelDownload()
		w.offer = Offer{News: w.offer.News, Stage: Offered}
		if notice.IsProblem(err) {
			w.offer.Problem = new(notice.Of(err))
			w.offer.Problem.Link = w.offer.Page // where the player can get it by hand
		} else if err == nil {
			w.offer.Stage = Installed
			w.installed = w.offer.Version
		}
	})
	if err == nil {
		w.owner.Installed()
	}
}
