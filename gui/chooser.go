package gui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	fynedialog "fyne.io/fyne/v2/dialog"

	"porthole/gui/kit"
)

// withChooser puts a button beside a field that fills it with a file's or a folder's path.
func (w *window) withChooser(field *kit.Field, folder bool) kit.Object {
	return kit.Row(8, kit.Fill(field), kit.Plain.New("Choose…", func() { w.choosePath(folder, field.Replace) }))
}

func (w *window) choosePath(folder bool, chosen func(path string)) {
	chooser := fynedialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if w.banner.warn(err); file != nil {
			_ = file.Close()
			chosen(filepath.FromSlash(file.URI().Path()))
		}
		w.draw()
	}, w.Window)
	if folder {
		chooser = fynedialog.NewFolderOpen(func(dir fyne.ListableURI, err error) {
			if w.banner.warn(err); dir != nil {
				chosen(filepath.FromSlash(dir.Path()))
			}
			w.draw()
		}, w.Window)
	}
	chooser.SetTitleText(map[bool]string{true: "Choose a folder", false: "Choose a file"}[folder])
	chooser.SetView(fynedialog.ListView)
	chooser.Show()
	chooser.Resize(w.Canvas().Size().SubtractWidthHeight(80, 80))
	w.dismissChooser = chooser.Hide
	chooser.SetOnClosed(func() { w.dismissChooser = nil })
}
