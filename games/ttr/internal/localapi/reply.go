package localapi

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"image/color"
	"strings"

	"porthole/internal/companion"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

const (
	// A toon has four tasks. These bounds keep a reply that has far more, or far longer words, from filling the window.
	mostTasks   = 8
	longestName = 60
	longestTask = 200
	// longestStyle is in hex digits. A real one has 66.
	longestStyle = 256
)

var trackNames = []string{"Toon-Up", "Trap", "Lure", "Sound", "Throw", "Squirt", "Drop"}

// A part is a member of the reply. One that is null or of another type is absent, and spoils nothing else.
type part[T any] struct {
	value     T
	isPresent bool
}

// UnmarshalJSON implements json.Unmarshaler.
func (p *part[T]) UnmarshalJSON(data []byte) error {
	var value T
	err := json.Unmarshal(data, &value)
	if err == nil && string(data) != "null" {
		*p = part[T]{value: value, isPresent: true}
	}
	return nil
}

type scalar = part[web.Value]

func nameIn(member scalar) string { return plain.Shorten(member.value.Line(), longestName) }

// reply is what Porthole reads of /all.json.
type reply struct {
	Toon     part[struct{ ID, Name, HeadColor, Style scalar }]
	Laff     part[amount]
	Location part[struct{ Zone, Neighborhood, District scalar }]
	Beans    part[struct{ Jar, Bank part[amount] }]
	Gags     part[map[string]part[track]]
	Tasks    part[[]part[task]]
}

type amount struct{ Current, Max scalar }

type track struct {
	Gag, Organic part[struct{ Level scalar }]
}

type task struct {
	Objective part[struct {
		Text, Where scalar
		Progress    part[struct{ Text, Current, Target scalar }]
	}]
	To part[struct{ Name, Building, Zone, Neighborhood scalar }]
}

func readToon(body []byte) (companion.Toon, error) {
	var all part[reply]
	if err := json.Unmarshal(body, &all); err != nil && len(body) > 0 {
		return companion.Toon{}, companion.ErrUnreadable
	}
	r := all.value
	face := companion.Face{
		ID:     nameIn(r.Toon.value.ID),
		Name:   nameIn(r.Toon.value.Name),
		Colour: colourOf(r.Toon.value.HeadColor.value.Line()),
		Look:   lookOf(r.Toon.value.Style.value.Line()),
	}
	if face.ID == "" && face.Name == "" {
		return companion.Toon{}, companion.ErrNoToon
	}
	face.Name = cmp.Or(face.Name, "Toon")
	return companion.Toon{
		Face:          face,
		Laff:          r.Laff.value.gauge(),
		Zone:          nameIn(r.Location.value.Zone),
		Neighbourhood: nameIn(r.Location.value.Neighborhood),
		District:      nameIn(r.Location.value.District),
		Jar:           r.Beans.value.Jar.value.gauge(),
		Bank:          r.Beans.value.Bank.value.gauge(),
		Tracks:        r.tracks(),
		Tasks:         r.tasks(),
	}, nil
}

// colourOf reads "#rrggbb". Anything else is grey.
func colourOf(text string) color.NRGBA {
	rgb, err := hex.DecodeString(strings.TrimPrefix(text, "#"))
	if err != nil || len(rgb) != 3 {
		rgb = []byte{0x80, 0x88, 0x98}
	}
	return color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 0xff}
}

// lookOf returns "" for a style that is not hex, since the style becomes part of the portrait's address.
func lookOf(style string) string {
	if _, err := hex.DecodeString(style); err != nil || len(style) > longestStyle {
		return ""
	}
	return style
}

func (a amount) gauge() *companion.Gauge {
	now, isNumber := a.Current.value.Number()
	if !isNumber {
		return nil
	}
	return &companion.Gauge{Now: now, Most: max(a.Max.value.Int(), 0)}
}

func (r reply) tracks() []companion.Track {
	var tracks []companion.Track
	for _, name := range trackNames {
		t := r.Gags.value[name].value
		if level := t.Gag.value.Level.value.Int(); level > 0 {
			tracks = append(tracks, companion.Track{Name: name, Level: level, IsOrganic: t.Organic.isPresent})
		}
	}
	return tracks
}

func (r reply) tasks() []companion.Task {
	var tasks []companion.Task
	for _, listed := range r.Tasks.value {
		if t := listed.value.read(); t.Text != "" && len(tasks) < mostTasks {
			tasks = append(tasks, t)
		}
	}
	return tasks
}

func (t task) read() companion.Task {
	objective := t.Objective.value
	progress := objective.Progress.value
	read := companion.Task{Text: plain.Shorten(objective.Text.value.Line(), longestTask), Progress: nameIn(progress.Text)}
	if where := nameIn(objective.Where); !strings.EqualFold(where, "Anywhere") {
		read.Where = where
	}
	// A task that counts nothing has a target of -1.
	if target := progress.Target.value.Int(); target > 0 {
		read.Count = &companion.Gauge{Now: max(progress.Current.value.Int(), 0), Most: target}
		read.Progress = cmp.Or(read.Progress, plain.Number(read.Count.Now)+" of "+plain.Number(target))
	}
	// The words are in the game's language, so the count is needed as well.
	read.IsDone = strings.EqualFold(read.Progress, "Complete") || read.Count != nil && read.Count.Now >= read.Count.Most
	if read.IsDone || read.Count == nil {
		to := t.To.value
		whom := nameIn(to.Name)
		if strings.Contains(read.Text, whom) { // as in "Visit Flippy"
			whom = ""
		}
		read.Visit = plain.Join(", ", whom, nameIn(to.Building), nameIn(to.Zone), nameIn(to.Neighborhood))
	}
	return read
}
