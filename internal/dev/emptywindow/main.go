// Emptywindow is the window that the benchmark measures Porthole's against: Fyne with nothing in it, at the same size.
package main

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
)

func main() {
	w := app.New().NewWindow("Porthole")
	w.Resize(fyne.NewSize(960, 620))
	w.ShowAndRun()
}
