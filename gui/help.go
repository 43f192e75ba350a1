package gui

import (
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"porthole"
	"porthole/assets"
	"porthole/gui/kit"
	"porthole/internal/atomicfile"
	"porthole/internal/home"
	"porthole/internal/plain"
	"porthole/internal/support"
)

func (w *window) showAbout() {
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("icon.png", assets.Icon))
	words := kit.Body.Wrap("A launcher for community-run MMOs. It is unofficial, and not affiliated with any game. Each game's own terms apply.")
	licences := kit.Column(6)
	for _, group := range assets.Licences() {
		licences.Objects = append(licences.Objects, kit.Paragraph(kit.Caption.In(kit.Ink).Segment(group.Licence+": "), kit.Small.Segment(group.Names())))
	}
	w.present(&dialog{title: "Porthole " + porthole.App().Version, width: 600, yes: "Close", body: []kit.Object{
		kit.Row(16, kit.Sized(64, 64, icon), kit.Fill(words)),
		kit.Body.Wrap("Porthole is free software under the MIT licence. It is built on the works below, whose full notices are in THIRD-PARTY-NOTICES.txt, installed with it."),
		kit.Card(kit.Page, 12, licences),
	}})
}

func (w *window) saveSupportBundle() {
	dir := w.launcher.Home.Logs
	if info, err := os.Stat(home.Expand("~/Downloads")); err == nil && info.IsDir() && w.launcher.Home.Root == "" {
		dir = home.Expand("~/Downloads")
	}
	path := filepath.Join(dir, time.Now().Format("porthole-support-20060102-150405.zip"))
	w.background(func(context.Context) error {
		bundle, err := support.Bundle(w.launcher.Home)
		if err != nil {
			return err
		}
		return atomicfile.Write(path, bundle, 0o600)
	}, func(err error) {
		if err != nil {
			w.tell("The bundle was not saved", plain.Sentence(err.Error()))
			return
		}
		w.present(&dialog{title: "The support bundle is saved", yes: "OK", width: 520, body: []kit.Object{
			kit.Body.Wrap("It holds Porthole's logs and a summary of your settings, with every secret masked. Nothing has been sent anywhere."),
			kit.Card(kit.Page, 10, kit.Mono.Wrap(path)),
			kit.Row(0, kit.Link.New("Open its folder", func() { w.openFolder(dir) })),
		}})
	})
}

// mentionCrash tells of the report that the last run left.
func (w *window) mentionCrash(report string) {
	slog.Warn("the last run crashed")
	w.banner.add(warning{text: "Porthole crashed last time. Sorry! Its report is in " + report + ".", offer: "Save a support bundle", action: w.saveSupportBundle})
}
