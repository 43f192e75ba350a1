package notice

import "slices"

// Queue is the warnings that wait to be read, each once.
type Queue struct {
	Waiting []Notice
	// told are the lasting problems that have been added, which every reread would add again.
	told []Notice
}

// Add puts a warning last, also if it was waiting already.
func (q *Queue) Add(warning Notice) {
	q.Remove(warning)
	q.Waiting = append(q.Waiting, warning)
}

// AddOnce is Add for a problem that lasts. It reports whether the problem is new.
func (q *Queue) AddOnce(warning Notice) bool {
	if slices.ContainsFunc(q.told, warning.Equal) {
		return false
	}
	q.told = append(q.told, warning)
	q.Add(warning)
	return true
}

// Remove takes a warning away.
func (q *Queue) Remove(warning Notice) {
	q.Waiting = slices.DeleteFunc(q.Waiting, warning.Equal)
}
