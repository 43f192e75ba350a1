package xdesk

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"regexp"
	"strconv"
	"strings"
)

// Window returns the id of the window in sight that has a title, or "".
func (d *Desktop) Window(title string) string {
	id, _ := d.Do("search", "--onlyvisible", "--name", "^"+title+"$")
	return id
}

var boundsLines = regexp.MustCompile(`(?s)Absolute upper-left X: +(-?\d+).*?Y: +(-?\d+).*?Width: (\d+).*?Height: (\d+)`)

// Bounds returns the pixels of the screen that a window's content has. xdotool would count the title bar twice.
func (d *Desktop) Bounds(window string) (image.Rectangle, error) {
	out, err := d.Command("xwininfo", "-id", window).Output()
	match := boundsLines.FindStringSubmatch(string(out))
	if err != nil || match == nil {
		return image.Rectangle{}, fmt.Errorf("xwininfo gave no bounds for the window %q: %w", window, err)
	}
	var numbers [4]int
	for i := range numbers {
		numbers[i], _ = strconv.Atoi(match[i+1]) // the pattern lets only numbers through
	}
	return image.Rect(0, 0, numbers[2], numbers[3]).Add(image.Pt(numbers[0], numbers[1])), nil
}

// ToggleMaximised asks the window manager to maximise a window, or to restore it.
func (d *Desktop) ToggleMaximised(window string) error {
	return d.Command("wmctrl", "-i", "-r", window, "-b", "toggle,maximized_vert,maximized_horz").Run()
}

// AskToClose does what a click on a window's cross does. Openbox can miss Alt+F4 when that is the first key on a display.
func (d *Desktop) AskToClose(window string) error {
	return d.Command("wmctrl", "-i", "-c", window).Run()
}

// MaximiseHeight asks the window manager to make a window as tall as the screen.
func (d *Desktop) MaximiseHeight(window string) error {
	return d.Command("wmctrl", "-i", "-r", window, "-b", "add,maximized_vert").Run()
}

// IsMaximised reports whether the window manager says that a window is maximised both ways.
func (d *Desktop) IsMaximised(window string) bool {
	out, _ := d.Command("xprop", "-id", window, "_NET_WM_STATE").Output()
	return bytes.Count(out, []byte("_NET_WM_STATE_MAXIMIZED")) == 2
}

// Picture returns what a window shows.
func (d *Desktop) Picture(window string) (image.Image, error) {
	out, err := d.Command("import", "-silent", "-window", window, "png:-").Output()
	if err != nil {
		return nil, fmt.Errorf("import: %w", err)
	}
	return png.Decode(bytes.NewReader(out))
}

// SetDPI gives the desktop a scale, in the way that GNOME and KDE do. 96 is 100 percent.
func (d *Desktop) SetDPI(dpi string) error {
	xrdb := d.Command("xrdb", "-nocpp", "-merge")
	xrdb.Stdin = strings.NewReader("Xft.dpi: " + dpi + "\n")
	return xrdb.Run()
}

// Offer puts a text in one of X's selections: "clipboard", or "primary", which a middle click pastes.
func (d *Desktop) Offer(selection, text string) error {
	xclip := d.Command("xclip", "-quiet", "-selection", selection)
	xclip.Stdin = strings.NewReader(text)
	if err := d.Launch(xclip); err != nil {
		return err
	}
	return Await("the "+selection, func() bool { return d.Selection(selection) == text })
}

// Selection returns the text in one of X's selections.
func (d *Desktop) Selection(selection string) string {
	out, _ := d.Command("xclip", "-out", "-selection", selection).Output()
	return string(out)
}
