//go:build !linux

package display

// Selection implements input.Desktop. Only X11 keeps one.
func (System) Selection() string { return "" }

// SetSelection implements input.Desktop.
func (System) SetSelection(string) {}

// Scale reports that there is no scale to add, since Fyne follows this system's by itself.
func Scale() (scale float64, isSet bool) { return 1, false }
