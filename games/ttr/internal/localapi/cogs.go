package localapi

import (
	"maps"
	"slices"
	"strconv"
	"sync"

	"porthole/internal/companion"
	"porthole/internal/text/phrase"
)

// departments lists each one's cogs, the lowest first.
var departments = map[string][]string{
	"bossbot": {
		"Flunky", "Pencil Pusher", "Yesman", "Micromanager",
		"Downsizer", "Head Hunter", "Corporate Raider", "The Big Cheese",
	},
	"lawbot": {
		"Bottom Feeder", "Bloodsucker", "Double Talker", "Ambulance Chaser",
		"Back Stabber", "Spin Doctor", "Legal Eagle", "Big Wig",
	},
	"cashbot": {
		"Short Change", "Penny Pincher", "Tightwad", "Bean Counter",
		"Number Cruncher", "Money Bags", "Loan Shark", "Robber Baron",
	},
	"sellbot": {
		"Cold Caller", "Telemarketer", "Name Dropper", "Glad Hander",
		"Mover & Shaker", "Two-Face", "The Mingler", "Mr. Hollywood",
	},
}

const (
	// levelsOfACog is how many levels a cog comes in. The first cog of a department begins at 1, the second at 2, and so on.
	levelsOfACog = 5
	// secondVersion stands before the name of a cog that comes back as a skeleton.
	secondVersion = "Version 2.0"
)

// A cog is an invader. One that is not in departments has only a name.
type cog struct {
	name         phrase.Phrase
	department   string
	highestLevel int
}

var knownCogs = sync.OnceValue(func() []cog {
	var cogs []cog
	for _, department := range slices.Sorted(maps.Keys(departments)) {
		for tier, name := range departments[department] {
			cogs = append(cogs, cog{name: phrase.Of(name), department: department, highestLevel: tier + levelsOfACog})
		}
	}
	return cogs
})

func cogOf(invader phrase.Phrase) cog {
	for _, known := range knownCogs() {
		if invader.Contains(known.name) {
			return known
		}
	}
	return cog{name: invader}
}

// Helps implements companion.Source.
func (Source) Helps(invader string, task companion.Task) bool {
	invading, wanted, version := phrase.Of(invader), phrase.Of(task.Text), phrase.Of(secondVersion)
	if task.IsDone || wanted.Contains(version) && !invading.Contains(version) {
		return false
	}
	c := cogOf(invading)
	if c.highestLevel > 0 && c.highestLevel < leastLevel(wanted) {
		return false
	}
	return wanted.Contains(c.name) || asksForDepartment(wanted, c.department)
}

// leastLevel returns the level that a task asks for, as in "Level 7+ Lawbots", or zero.
func leastLevel(words phrase.Phrase) int {
	for i := 1; i < len(words); i++ {
		if level, err := strconv.Atoi(words[i].Stem); err == nil && words[i-1].Stem == "level" {
			return level
		}
	}
	return 0
}

// afterANoun are words that show that the one before them does not describe some other thing.
var afterANoun = []string{"in", "on", "at", "anywhere", "and", "or", "for", "to", "with", "level"}

// asksForDepartment reports whether a task is about a department's cogs. In "Sellbot Factories" and
// "Lawbot Cog Buildings" it is about something else, which no invasion brings.
func asksForDepartment(words phrase.Phrase, department string) bool {
	for i, word := range words {
		if word.Stem != department {
			continue
		}
		noun, rest := word, words[i+1:]
		if len(rest) > 0 && rest[0].Stem == "cog" {
			noun, rest = rest[0], rest[1:]
		}
		if noun.IsPlural || len(rest) == 0 || slices.Contains(afterANoun, rest[0].Stem) {
			return true
		}
	}
	return false
}
