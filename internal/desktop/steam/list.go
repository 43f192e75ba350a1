package steam

import (
	"fmt"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"porthole/internal/desktop/shortcut"
	"porthole/internal/desktop/steam/vdf"
	"porthole/internal/text/plain"
)

// shortcutBit is set in the id of every shortcut, and in that of no game from Steam's store.
const shortcutBit = 0x80000000

// list is the content of a shortcuts.vdf.
type list struct {
	// stored is the file as it was read, and is empty if there was none.
	stored []byte
	file   vdf.Map
	// entries is the file's map "shortcuts", whose keys are 0, 1 and so on.
	entries vdf.Map
}

// parseList takes a file of no bytes for an empty list, since there is nothing in it to lose.
func parseList(data []byte) (*list, error) {
	if len(data) == 0 {
		return &list{}, nil
	}
	file, err := vdf.Parse(data)
	if err != nil {
		return nil, err
	}
	entries, err := file.Get("shortcuts").Map()
	if err != nil {
		return nil, fmt.Errorf("its shortcuts cannot be read: %w", err)
	}
	return &list{stored: data, file: file, entries: entries}, nil
}

func (l *list) bytes() []byte {
	l.file.Set(vdf.Nested("shortcuts", l.entries))
	return l.file.Bytes()
}

// fields returns the fields of the entry at a place in the list, or none if something other than an entry stands there.
func (l *list) fields(place int) vdf.Map {
	fields, _ := l.entries[place].Map()
	return fields
}

// find returns the places of the entries that are this shortcut. There are several only if the player has made copies.
func (l *list) find(s shortcut.Shortcut) []int {
	wanted := targetOf(s.Args)
	if wanted.game == "" {
		return nil
	}
	var places []int
	for place := range l.entries {
		fields := l.fields(place)
		if !isPorthole(readProgram(fields.Get("Exe").Text()), s.Program) {
			continue
		}
		listed := listedTarget(fields)
		if slices.ContainsFunc(s.FormerGroups, func(former string) bool { return strings.EqualFold(former, listed.group) }) {
			listed.group = wanted.group
		}
		if listed.is(wanted) {
			places = append(places, place)
		}
	}
	return places
}

func listedTarget(fields vdf.Map) target {
	return targetOf(splitWords(fields.Get("LaunchOptions").Text()))
}

// add puts a new entry at the end, with the fields that Steam gives its own, and returns its id.
func (l *list) add(s shortcut.Shortcut) uint32 {
	id := l.unusedID(conventionalID(quoteProgram(s.Program), entryName(s)))
	l.entries = append(l.entries, vdf.Nested(l.unusedKey(), vdf.Map{
		vdf.Number("appid", id),
		vdf.Text("AppName", entryName(s)),
		vdf.Text("Exe", quoteProgram(s.Program)),
		vdf.Text("StartDir", startDir(s.Program)),
		vdf.Text("icon", s.Icon),
		vdf.Text("ShortcutPath", ""),
		vdf.Text("LaunchOptions", launchOptions(s.Args)),
		vdf.Number("IsHidden", 0),
		vdf.Number("AllowDesktopConfig", 1),
		vdf.Number("AllowOverlay", 1),
		vdf.Number("OpenVR", 0),
		vdf.Number("Devkit", 0),
		vdf.Text("DevkitGameID", ""),
		vdf.Number("DevkitOverrideAppID", 0),
		vdf.Number("LastPlayTime", 0),
		vdf.Text("FlatpakAppID", ""),
		vdf.Nested("tags", nil),
	}))
	return id
}

// update brings an entry's program, name and group up to date, and returns its id. A name or a
// starting folder that is no longer the one Porthole gave is the player's choice, and stays.
func (l *list) update(place int, s shortcut.Shortcut, given givenNames) uint32 {
	fields := l.fields(place)
	id := idOf(fields)
	// An entry without an id is known by its program and name. The id is written down so that it outlasts a change to them.
	fields.Set(vdf.Number("appid", id))
	if given.isStillNameOf(fields) {
		fields.Set(vdf.Text("AppName", entryName(s)))
	}
	if options, hasChanged := withPresentGroup(fields, s); hasChanged {
		fields.Set(vdf.Text("LaunchOptions", options))
	}
	if before := readProgram(fields.Get("Exe").Text()); before != s.Program {
		fields.Set(vdf.Text("Exe", quoteProgram(s.Program)))
		if filepath.Clean(strings.Trim(fields.Get("StartDir").Text(), `"`)) == filepath.Dir(before) {
			fields.Set(vdf.Text("StartDir", startDir(s.Program)))
		}
	}
	l.entries[place] = vdf.Nested(l.entries[place].Key, fields)
	return id
}

// isOutdated reports whether update would change what an entry is called, or what it starts.
func (l *list) isOutdated(place int, s shortcut.Shortcut, given givenNames) bool {
	fields := l.fields(place)
	hasOldName := given.isStillNameOf(fields) && fields.Get("AppName").Text() != entryName(s)
	_, hasOldGroup := withPresentGroup(fields, s)
	return hasOldName || hasOldGroup || readProgram(fields.Get("Exe").Text()) != s.Program
}

// withPresentGroup returns an entry's options with the name that its group has now, since the old one may be given
// to another group. It changes only the words that Porthole wrote, and so keeps those that the player has added.
func withPresentGroup(fields vdf.Map, s shortcut.Shortcut) (options string, hasChanged bool) {
	options = fields.Get("LaunchOptions").Text()
	listed, present := listedTarget(fields).group, targetOf(s.Args).group
	if strings.EqualFold(listed, present) {
		return options, false
	}
	changed := strings.Replace(options, launchOptions([]string{"--group", listed}), launchOptions([]string{"--group", present}), 1)
	return changed, changed != options
}

// remove takes out the entries at the places that find gave, and numbers the rest from 0 again.
// It returns the ids that no entry has any longer.
func (l *list) remove(places []int) []uint32 {
	var ids []uint32
	for _, place := range slices.Backward(places) {
		ids = append(ids, idOf(l.fields(place)))
		l.entries = slices.Delete(l.entries, place, place+1)
	}
	next := 0
	for place, entry := range l.entries {
		if isNumber(entry.Key) {
			l.entries[place].Key = strconv.Itoa(next)
			next++
		}
	}
	used := l.usedIDs()
	return slices.DeleteFunc(ids, func(id uint32) bool { return used[id] })
}

func (l *list) usedIDs() map[uint32]bool {
	used := map[uint32]bool{}
	for place := range l.entries {
		used[idOf(l.fields(place))] = true
	}
	return used
}

// unusedID returns the first free id from this one on. An account and a group of one name would otherwise share an id.
func (l *list) unusedID(id uint32) uint32 {
	used := l.usedIDs()
	for used[id] {
		id = (id + 1) | shortcutBit
	}
	return id
}

// unusedKey returns the next index, or a later one if another program has left gaps in the numbering.
func (l *list) unusedKey() string {
	used := map[string]bool{}
	for _, entry := range l.entries {
		if isNumber(entry.Key) {
			used[entry.Key] = true
		}
	}
	index := len(used)
	for used[strconv.Itoa(index)] {
		index++
	}
	return strconv.Itoa(index)
}

// idOf returns the id that names an entry's covers.
func idOf(fields vdf.Map) uint32 {
	if id := fields.Get("appid").Number(); id != 0 {
		return id
	}
	return conventionalID(fields.Get("Exe").Text(), fields.Get("AppName").Text())
}

// conventionalID returns the id that other launchers give a shortcut too. The quotes around exe are part of it.
func conventionalID(exe, name string) uint32 {
	return crc32.ChecksumIEEE([]byte(exe+name)) | shortcutBit
}

func entryName(s shortcut.Shortcut) string { return plain.Line(s.Name) }

// startDir escapes nothing, because a folder to start in is no part of the command line.
func startDir(program string) string { return `"` + filepath.Dir(program) + `"` }

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
