package update

import (
	"fmt"
	"time"

	"porthole/internal/text/plain"
)

// Phase is what an update is doing.
type Phase int

// The phases, in order.
const (
	// Waiting is for another updater of the same folder.
	Waiting Phase = iota
	Checking
	Downloading
	Finishing
)

var phaseTitles = [...]string{
	Waiting:     "Waiting for another update",
	Checking:    "Checking files",
	Downloading: "Downloading",
	Finishing:   "Finishing",
}

// Progress is how far a phase has come.
type Progress struct {
	Phase             Phase
	Files, TotalFiles int
	// Bytes have been downloaded. No manifest gives sizes, so TotalBytes is an estimate until the
	// last download has begun.
	Bytes, TotalBytes int64
	// Speed is in bytes a second, over the last few.
	Speed int64
	// Share is between 0 and 1, and never falls within a phase.
	Share float64
	// Silence is how long the server has sent nothing, once that is long enough to tell of.
	Silence time.Duration
}

// Title names the phase.
func (p Progress) Title() string {
	if p.Silence > 0 {
		return "Waiting for the server"
	}
	return phaseTitles[p.Phase]
}

// Detail gives the files, bytes, speed and time left, as far as they are known.
// between goes after the first two.
func (p Progress) Detail(between string) string {
	if p.TotalFiles == 0 {
		return ""
	}
	text := fmt.Sprintf("%s of %s", plain.Number(p.Files), plain.Count(p.TotalFiles, "file"))
	if p.Bytes > 0 {
		text += ", " + plain.Bytes(p.Bytes)
	}
	if p.Silence > 0 {
		return text + between + "nothing has come for " + plain.Span(p.Silence) + ", still trying"
	}
	if p.Speed > 0 {
		text += between + plain.Bytes(p.Speed) + "/s"
	}
	if p.Speed > 0 && p.TotalBytes > p.Bytes {
		secondsLeft := min((p.TotalBytes-p.Bytes)/p.Speed+1, 1e7)
		text += fmt.Sprintf(", about %s left", plain.Span(time.Duration(secondsLeft)*time.Second))
	}
	return text
}
