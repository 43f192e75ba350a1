package fonts

import (
	"cmp"
	"log/slog"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"porthole/internal/disk"
	"porthole/internal/disk/statefile"
)

// How long the checker may go on with thorough trials. The window stays empty meanwhile.
const (
	// timeForStock is for the system's own fonts at Porthole's first start.
	timeForStock = 300 * time.Millisecond
	// timeForAdded is for those that someone has added, and any that have come or changed since the last start.
	timeForAdded = 3 * time.Second
	// timeInDoubt is for all of them, after a font that had passed has crashed the window.
	timeInDoubt = 30 * time.Second
)

// A result is what came of a file's trial.
type result struct {
	file
	verdict

	// Checksum is kept for a damaged file, since its mended copy may have the same size and time.
	Checksum uint32 `json:"checksum,omitempty"`
}

// A record is the results of earlier starts.
type record struct {
	// results are by their paths.
	results map[string]result
	// isInDoubt says that a font which it takes for sound is not.
	isInDoubt bool
}

// A savedRecord has each path in Go's quotes, since JSON would spoil one that is not UTF-8.
type savedRecord struct {
	Results   map[string]result `json:"results"`
	IsInDoubt bool              `json:"in_doubt,omitempty"`
}

func recordFile(dir string) statefile.File[savedRecord] {
	return statefile.File[savedRecord]{Path: filepath.Join(dir, "checked.json"), Version: 1, Expendable: true, Limit: 64 * disk.MiB}
}

// loadRecord returns an empty record for one that cannot be read, since all that it holds can be learnt again.
func loadRecord(dir string) *record {
	saved, _ := recordFile(dir).Load()
	loaded := &record{results: map[string]result{}, isInDoubt: saved.IsInDoubt}
	for quoted, earlier := range saved.Results {
		earlier.Path, _ = strconv.Unquote(quoted)
		loaded.results[earlier.Path] = earlier
	}
	return loaded
}

// save keeps the result for any file that is still there, since a start by Steam may list other folders than one from the desktop.
func (r *record) save(dir string) {
	saved := savedRecord{Results: map[string]result{}, IsInDoubt: r.isInDoubt}
	for path, known := range r.results {
		if disk.Exists(path) {
			saved.Results[strconv.Quote(path)] = known
		}
	}
	if err := recordFile(dir).Save(saved); err != nil {
		slog.Warn("the fonts will be checked again at the next start", "error", err)
	}
}

// doubtRecord has the next check try every font again.
func doubtRecord(dir string) {
	doubted := loadRecord(dir)
	doubted.isInDoubt = true
	doubted.save(dir)
}

// plan returns the trials that files need, the one that is likeliest to fail first.
func (r *record) plan(files []file) (trials []trial) {
	for _, f := range files {
		earlier := r.results[f.Path]
		hasChanged := earlier.file != f || earlier.Damage != "" && earlier.Checksum != f.checksum()
		isAdded := len(r.results) > 0 || !f.isStock()
		switch {
		case r.isInDoubt && (hasChanged || earlier.Damage == ""):
			trials = append(trials, trial{file: f, ThoroughUntil: timeInDoubt, hasPassed: earlier.WasThorough && !hasChanged})
		case hasChanged && isAdded:
			trials = append(trials, trial{file: f, ThoroughUntil: timeForAdded})
		case hasChanged:
			trials = append(trials, trial{file: f, ThoroughUntil: timeForStock})
		}
	}
	slices.SortStableFunc(trials, compareUrgency)
	return trials
}

// compareUrgency puts last a font that has passed a thorough trial. Otherwise the longer time comes first, and then the newer file.
func compareUrgency(a, b trial) int {
	switch {
	case a.hasPassed == b.hasPassed:
		return cmp.Or(cmp.Compare(b.ThoroughUntil, a.ThoroughUntil), cmp.Compare(b.Modified, a.Modified))
	case a.hasPassed:
		return 1
	default:
		return -1
	}
}

func (r *record) note(results []result) {
	r.isInDoubt = false
	for _, tried := range results {
		if tried.Damage != "" {
			tried.Checksum = tried.checksum()
		}
		r.results[tried.Path] = tried
	}
}

func (r *record) damagedAmong(files []file) (damaged []result) {
	for _, f := range files {
		if known := r.results[f.Path]; known.file == f && known.Damage != "" {
			damaged = append(damaged, known)
		}
	}
	return damaged
}
