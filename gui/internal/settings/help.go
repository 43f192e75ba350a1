package settings

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"porthole"
	"porthole/assets"
	"porthole/gui/internal/dialog"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/config"
)

func describeVersionCheck(snapshot model.Snapshot) string {
	switch {
	case !snapshot.CanCheckVersion:
		return "This build does not look for new versions of Porthole."
	case snapshot.Settings.CheckVersion == config.Off:
		return "Looking for new versions of Porthole is turned off."
	}
	return "Porthole looks for a new version of itself once a day."
}

func aboutDialog(versionCheck string) *dialog.Dialog {
	const (
		purpose = "A launcher for community-run MMOs. It is unofficial, and not affiliated with any game. Each game's own terms apply."
		licence = "Porthole is free software under the MIT licence. " +
			"It is built on the works below, whose full notices are in THIRD-PARTY-NOTICES.txt, installed with it."
	)
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("icon.png", assets.Icon))
	works := kit.Column(6)
	for _, group := range assets.Licences() {
		line := kit.Paragraph(kit.Caption.In(kit.Ink).Segment(group.Licence+": "), kit.Small.Segment(group.Names()))
		works.Objects = append(works.Objects, line)
	}
	return &dialog.Dialog{
		Title: "Porthole " + porthole.App().Version,
		Body: []kit.Object{
			kit.Row(16, kit.Sized(64, 64, icon), kit.Fill(kit.Body.Wrap(purpose))),
			kit.Body.Wrap(versionCheck),
			kit.Body.Wrap(licence),
			kit.Card(kit.Page, 12, works),
		},
		Width: 600,
		Yes:   "Close",
	}
}

// TellOfBundle returns a function that says where a support bundle was saved, or why it was not.
func TellOfBundle(tools parts.Tools) func(path string, err error) {
	const words = "It holds Porthole's logs and a summary of your settings, with every secret masked. Nothing has been sent anywhere."
	return func(path string, err error) {
		if err != nil {
			parts.TellIfFailed(tools, "The bundle was not saved")(err)
			return
		}
		tools.ShowDialog(&dialog.Dialog{
			Title: "The support bundle is saved",
			Body: []kit.Object{
				kit.Body.Wrap(words),
				kit.Card(kit.Page, 10, kit.Mono.Wrap(path)),
				kit.Row(0, kit.Link.New("Open its folder", func() { tools.OpenFolder(filepath.Dir(path)) })),
			},
			Width: 520,
			Yes:   "OK",
		})
	}
}
