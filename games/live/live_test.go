package live

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestRichText(t *testing.T) {
	for source, want := range map[string]string{
		"<p>One <b>two</b>,\n three &amp; <i>four</i></p><br>five":               "One two, three & four|five",
		"<h2>Head</h2><ul><li><p>a</p></li><li>b</li></ul>":                      "#Head|* a|* b",
		`<p><a href="https://a.test/x">ok</a> <a href="javascript:x">no</a></p>`: "ok <https://a.test/x> no",
		`<p><a href="http://a.test">no</a><script>evil()</script>&#27;[2Jx</p>`:  "nox",
		"=Fixes=\n* one < two\n\nplain **text**":                                 "#Fixes|* one < two|plain **text**",
		"":                                                                       "",
	} {
		var got []string
		for _, p := range RichText(source) {
			text := p.String()
			if p.Heading {
				text = "#" + text
			}
			got = append(got, text)
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%q gave %q", source, got)
		}
	}
	if long := RichText(strings.Repeat("<p>word</p>", 1e5)); len(long) > maxSpans {
		t.Errorf("%d paragraphs", len(long))
	}
}

// A server counts its requests, and answers as it is told.
type server struct {
	asked  atomic.Int32
	report atomic.Pointer[Report] // nil fails
}

func (s *server) feed(id string) Feed {
	return Feed{ID: id, Status: true, Fetch: func(context.Context) (Report, error) {
		s.asked.Add(1)
		if r := s.report.Load(); r != nil {
			return *r, nil
		}
		return Report{}, errors.New("down")
	}}
}

func all(Feed) bool { return true }

func refreshFor(t *testing.T, b *Board, d time.Duration) {
	for end := time.Now().Add(d); time.Now().Before(end); time.Sleep(time.Second) {
		b.Refresh(t.Context(), all, nil)
	}
}

func TestPaceBackOffAndCache(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var good, bad server
		good.report.Store(&Report{Open: new(true), Population: new(1432)})
		cache, feeds := filepath.Join(t.TempDir(), "cache.json"), []Feed{good.feed("good"), bad.feed("bad")}
		b := NewBoard(feeds, "here", cache)
		refreshFor(t, b, 10*time.Minute)
		// The failing feed is asked at 0, 1, 3 and 7 minutes.
		if got := fmt.Sprint(good.asked.Load(), bad.asked.Load(), b.View().Headline()); got != "20 4Open · 1,432 playing" {
			t.Errorf("got %s", got)
		}

		good.report.Store(nil)
		time.Sleep(time.Hour)
		for server, want := range map[string]string{"here": "Open · 1,432 playing · as of 1 h ago", "elsewhere": ""} {
			offline := NewBoard(feeds, server, cache)
			if answered := offline.Force(t.Context()); answered || offline.View().Headline() != want {
				t.Errorf("offline at %s: %q", server, offline.View().Headline())
			}
		}
	})
}

func TestOnlyANewEventAlerts(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s server
		b := NewBoard([]Feed{s.feed("a")}, "here", filepath.Join(t.TempDir(), "cache.json"))
		for i, step := range []struct {
			events string
			want   bool
		}{{"a", false}, {"a", false}, {"a b", true}, {"b", false}, {"", false}, {"a", true}} {
			var rows []Row
			for event := range strings.FieldsSeq(step.events) {
				rows = append(rows, Row{Event: event})
			}
			s.report.Store(&Report{Sections: []Section{{Rows: rows}}})
			got := false
			b.Refresh(t.Context(), all, func(isNew bool) { got = isNew })
			if got != step.want {
				t.Errorf("step %d alerted: %v", i, got)
			}
			time.Sleep(refreshEvery)
		}
	})
}

func TestAwaitOpen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s server
		s.report.Store(&Report{Open: new(false)})
		time.AfterFunc(100*time.Second, func() { s.report.Store(&Report{Open: new(true)}) })
		began := time.Now()
		err := NewBoard([]Feed{s.feed("a")}, "here", filepath.Join(t.TempDir(), "cache.json")).AwaitOpen(t.Context())
		if err != nil || time.Since(began) != 2*time.Minute || s.asked.Load() != 5 {
			t.Errorf("%v after %v and %d requests", err, time.Since(began), s.asked.Load())
		}
	})
}

func TestAwaitOpenIsPromptAfterALongOutage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s server
		board := NewBoard([]Feed{s.feed("a")}, "here", filepath.Join(t.TempDir(), "cache.json"))
		refreshFor(t, board, time.Hour) // the tab has been open, and its feed has backed off as far as it goes
		const outage = 41 * time.Minute
		time.AfterFunc(outage, func() { s.report.Store(&Report{Open: new(true)}) })
		began := time.Now()
		askedBefore := s.asked.Load()
		err := board.AwaitOpen(t.Context())
		late := time.Since(began) - outage
		asked := s.asked.Load() - askedBefore
		if err != nil || late > refreshEvery || time.Duration(asked-2)*refreshEvery > outage {
			t.Errorf("%v, %v late and after %d requests", err, late, asked)
		}
	})
}
