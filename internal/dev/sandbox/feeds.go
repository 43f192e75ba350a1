package sandbox

import (
	"fmt"
	"net/http"
	"time"
)

// YesmenInAll is the size of the invasion of Options.Yesmen.
const YesmenInAll = 3000

const closedNotice = "Closed while the paint dries. Back soon!"

// serveFeeds serves live information, all of it made up.
func (s *Sandbox) serveFeeds(mux *http.ServeMux, feeds func(Options) object) {
	for path := range feeds(Options{}) {
		mux.HandleFunc("GET "+path, func(w http.ResponseWriter, _ *http.Request) { reply(w, http.StatusOK, feeds(s.options())[path]) })
	}
}

func toontownFeeds(o Options) object {
	status := object{"open": true}
	if o.Closed {
		status = object{"open": false, "banner": closedNotice}
	}
	invasions := object{
		"Bubble Bay":  object{"type": "Paper\x03weight", "asOf": 1700000000, "progress": "1840/3000"},
		"Giggle Glen": object{"type": "Rubber Stamp", "asOf": 1700000000, "progress": "52/1000000"},
	}
	if o.Invaded {
		invasions["Pickle Point"] = object{"type": "Stapler", "asOf": 1700000100, "progress": "0/4000"}
	}
	if o.Yesmen > 0 {
		invasions["Wobble Woods"] = object{"type": "Yesman", "asOf": time.Now().Unix(), "progress": fmt.Sprint(o.Yesmen, "/", YesmenInAll)}
	}
	return object{
		"/api/status":    status,
		"/api/invasions": object{"error": nil, "invasions": invasions},
		"/api/population": object{
			"error": nil, "totalPopulation": 1432,
			"populationByDistrict": object{
				"Bubble Bay": 488, "Giggle Glen": 371, "Pickle Point": 260,
				"Wobble Woods": 187, "Noodle Nook": 126, "Snooze Springs": 0,
			},
			"statusByDistrict": object{"Bubble Bay": "online", "Noodle Nook": "draining", "Snooze Springs": "offline"},
		},
		"/api/fieldoffices": object{"fieldOffices": object{
			"3100": object{"difficulty": 0, "annexes": 12, "open": true},
			"9200": object{"difficulty": 2, "annexes": 1, "open": false},
		}},
		"/api/sillymeter": object{
			"state": "Active", "hp": 3100000, "winner": nil, "nextUpdateTimestamp": 1800000000,
			"rewards": []string{"Double pies", "Speedy gardens", "Plenty of fish"},
		},
		"/api/news": object{
			"postId": 7, "title": "The balloon festival takes off",
			"author": "Practice server", "date": "March 1, 2026 at 2:00 PM", "image": nil,
			"body": `<p>Look up! All week, balloons drift over the hills, and <b>every ride is free</b>.</p><h3>What to do</h3>` +
				`<ul><li>Race a friend from the fountain to the windmill.</li>` +
				`<li>Find the five lost sandbags.</li><li>Wave at everyone below.</li></ul>` +
				`<p>Rules &amp; times are on <a href="https://example.org/festival">the festival page</a>.<script>alert(1)</script></p>`,
		},
		"/api/releasenotes": []object{
			{"noteId": 2, "slug": "practice-v1.1.0", "date": "March 1, 2026"},
			{"noteId": 9, "slug": "practice-v1.0.0", "date": "January 5, 2026"},
		},
		"/api/releasenotes/2": object{"noteId": 2, "body": "=Features\n* Balloons.\n=Fixes\n* The windmill turns the right way."},
	}
}

func piratesFeeds(o Options) object {
	status, notification := object{"status": 1}, object{}
	if o.Closed {
		status = object{"status": 3, "notices": object{"2026-03-01 12:00:00.5": object{"text": closedNotice, "flag": 4}}}
		notification = object{"message": closedNotice}
	}
	invasion := object{"state": "", "location": ""}
	if o.Invaded {
		invasion = object{"state": "gathering", "location": "Gull Rock", "started": 1700000000.25}
	}
	return object{
		"/system/status/{$}":     status,
		"/news/notification/{$}": notification,
		"/shards/{$}": object{
			"401": object{
				"name": "Brinewater", "available": true, "population": 214, "invasion": object{},
				"fleet": object{"state": "deployed", "type": "gold", "shipsRemaining": 3},
			},
			"402": object{"name": "Kelp Reach", "available": true, "population": 97, "invasion": invasion, "fleet": object{}},
			"403": object{"name": "Stillsea", "available": false, "population": 58, "fleet": object{"state": "deployed", "type": "silver"}},
		},
		"/news/feed/{$}": []object{
			{
				"title": "A treasure fleet is sighted", "author": "Practice server", "date": "2026-03-01 19:00:00",
				"url": "https://example.org/fleet", "summary": "Three heavy ships left port at dawn. Bring a crew.",
			},
			{
				"title": "Parrot care for beginners", "date": "2026-02-11 19:00:00",
				"url": "javascript:alert(1)", "summary": "Crackers are not a meal.",
			},
		},
		"/releases/feed/{$}": []object{{"version": "1.2.0", "date": "2026-03-01 19:00:00", "url": "https://example.org/1.2.0"}},
	}
}

func clashFeeds(o Options) object {
	return object{
		"/api/v1/game_info.js": object{"num_toons": 655, "production_closed": o.Closed, "production_closed_reason": closedNotice},
		"/api/v1/districts.js": []object{
			{
				"name": "Sprocket Square", "online": true, "population": 402,
				"invasion_online": true, "cogs_attacking": "Clipboard", "count_defeated": 300, "count_total": 2000,
			},
			{
				"name": "Memo Meadow", "online": true, "population": 253,
				"invasion_online": o.Invaded, "cogs_attacking": "Shredder", "count_defeated": 0, "count_total": 900,
			},
		},
		"/api/v1/launcher/news": []object{{
			"title":   "The lifts are working again",
			"summary": "All forty floors are open, and the music has been changed.",
			"posted":  "2026-03-01T12:00:00Z",
		}},
	}
}
