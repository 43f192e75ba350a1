// Package input is what a text field needs to know of the desktop, and Fyne does not tell: whether
// Caps Lock is on, and the selection that a middle click pastes. Only Fyne's goroutine may use it.
package input

// A Desktop answers for the keyboard and the selection.
type Desktop interface {
	CapsLockIsOn() bool
	// Selection returns the text that was selected last, in any program. It is "" on a system that keeps none.
	Selection() string
	SetSelection(text string)
}

// Current is the desktop that the window is on. It is a Pretend one until a real window has opened.
var Current Desktop = &Pretend{}

// Pretend is a desktop with no other program on it.
type Pretend struct {
	CapsLock bool
	Selected string
}

// CapsLockIsOn implements Desktop.
func (p *Pretend) CapsLockIsOn() bool { return p.CapsLock }

// Selection implements Desktop.
func (p *Pretend) Selection() string { return p.Selected }

// SetSelection implements Desktop.
func (p *Pretend) SetSelection(text string) { p.Selected = text }
