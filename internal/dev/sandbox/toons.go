package sandbox

import (
	"fmt"
	"strings"
)

// A practiceToon is a made-up toon.
type practiceToon struct {
	name, species, colour string
	maxLaff               int
	// quarry is what its first task is to defeat.
	quarry string
}

// practiceToons is by user. Any other user has the first one's looks, under a name of its own.
var practiceToons = map[string]practiceToon{
	"alice": {"Dizzy", "cat", "5aa9f0", 44, "Yesmen"},
	"bob":   {"Captain Noodle", "bear", "f0a23c", 71, "Level 3+ Lawbots"},
	"carol": {"Miss Pickles", "rabbit", "7fcf5a", 103, "Micro\x03managers"},
	"dave":  {"Biscuit", "mouse", "f2d94e", 25, "Bossbots"},
	"erin":  {"Lady Wobble Zippenhopper", "cat", "b98af0", 140, "Movers & Shakers"},
	"late":  {"Snoozy", "bear", "f07f9f", 58, "Cashbots"},
}

// toonRoute is where a toon goes, as zone and neighbourhood. The real game has an empty zone between two places.
var toonRoute = [][2]string{
	{"Elm Street", "Daisy Gardens"},
	{"", "Daisy Gardens"},
	{"Cog Building", "Daisy Gardens"},
	{"Maple Street", "Daisy Gardens"},
	{"Walrus Way", "The Brrrgh"},
}

// toonOf returns the body of /all.json for a user's toon, once that has moved on a number of times.
func toonOf(user string, steps int) object {
	t, isListed := practiceToons[user]
	if !isListed {
		t = practiceToons["alice"]
		t.name = "Toon of " + user
	}
	place := toonRoute[steps%len(toonRoute)]
	return object{
		"toon": object{
			"id": "TTID-" + strings.ToUpper(user), "name": t.name, "species": t.species,
			"headColor": "#" + t.colour, "style": styleOf(t),
		},
		"laff":     object{"current": t.maxLaff - 13 + 3*(steps%5), "max": t.maxLaff},
		"location": object{"zone": place[0], "neighborhood": place[1], "district": "Bubble Bay", "instanceId": nil},
		"gags": object{
			"Toon-Up": gagTrack(3, false), "Trap": nil, "Lure": gagTrack(2, false), "Sound": nil,
			"Throw": gagTrack(5, true), "Squirt": gagTrack(4, false), "Drop": nil,
		},
		"tasks": []object{
			countedTask("Defeat 12 "+t.quarry, "Anywhere", 2+steps, 12),
			countedTask("Defeat 2 Sellbot Buildings", "Daisy Gardens", 1+steps/4, 2),
			toonTask("Visit Postmaster Pip", "Anywhere", object{"text": "", "current": 0, "target": -1}),
		},
		"invasion":  nil,
		"beans":     object{"jar": object{"current": 85, "max": 120}, "bank": object{"current": 4200 + 15*steps, "max": 12000}},
		"pinkslips": 0,
	}
}

func gagTrack(level int, isOrganic bool) object {
	gag := object{"level": level, "name": "Practice gag"}
	track := object{"gag": gag, "organic": nil, "experience": object{"current": 120, "next": 400}}
	if isOrganic {
		track["organic"] = gag
	}
	return track
}

func countedTask(text, where string, count, target int) object {
	words := fmt.Sprintf("%d of %d defeated", count, target)
	if count >= target {
		words = "Complete"
	}
	return toonTask(text, where, object{"text": words, "current": min(count, target), "target": target})
}

func toonTask(text, where string, progress object) object {
	shopkeeper := object{"name": "Postmaster Pip", "building": "The Parcel Shop", "zone": "Oak Street", "neighborhood": "Daisy Gardens"}
	return object{
		"objective": object{"text": text, "where": where, "progress": progress},
		"from":      shopkeeper, "to": shopkeeper,
		"reward": nil, "type": nil, "deletable": false,
	}
}
