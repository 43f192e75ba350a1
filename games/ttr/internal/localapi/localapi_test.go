package localapi

import (
	"bufio"
	"errors"
	"fmt"
	"image/color"
	"io"
	"net"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"porthole/internal/companion"
	"porthole/internal/dev/sandbox"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

const wholeReply = `{
	"toon": {"id": "TTID-1", "name": "Dizzy", "species": "dog", "headColor": "#102030", "style": "74ab"},
	"laff": {"current": 31, "max": "44"},
	"location": {"zone": "Elm Street", "neighborhood": "Daisy Gardens", "district": "Splat Summit", "instanceId": null},
	"gags": {"Drop": {"gag": {"level": 2}, "organic": {"level": 1}}, "Trap": null, "Lure": {"gag": {"level": 5}, "organic": null}},
	"beans": {"jar": {"current": 5, "max": 40}, "bank": {"current": 900, "max": 12000}},
	"tasks": [
		{"objective": {"text": "Defeat 5 Yesmen", "where": "Anywhere", "progress": {"text": "2 of 5 defeated", "current": 2, "target": 5}},
			"to": {"name": "Pip"}},
		{"objective": {"text": "Catch a fish", "where": "The Brrrgh", "progress": {"text": "Complete", "current": 0, "target": -1}},
			"to": {"name": "Pip", "building": "", "zone": "Playground", "neighborhood": "The Brrrgh"}},
		{"objective": {"text": "Derrota 2 Cogs", "progress": {"text": "Completado", "current": 2, "target": 2}}},
		{"objective": {"text": "Visit Pip", "progress": {"text": "", "current": 0, "target": -1}},
			"to": {"name": "Pip", "building": "The Shop"}}
	],
	"something new": [1, 2]
}`

var dizzy = companion.Toon{
	Face: companion.Face{ID: "TTID-1", Name: "Dizzy", Colour: color.NRGBA{R: 0x10, G: 0x20, B: 0x30, A: 0xff}, Look: "74ab"},
	Laff: &companion.Gauge{Now: 31, Most: 44},
	Zone: "Elm Street", Neighbourhood: "Daisy Gardens", District: "Splat Summit",
	Jar: &companion.Gauge{Now: 5, Most: 40}, Bank: &companion.Gauge{Now: 900, Most: 12000},
	Tracks: []companion.Track{{Name: "Lure", Level: 5}, {Name: "Drop", Level: 2, IsOrganic: true}},
	Tasks: []companion.Task{
		{Text: "Defeat 5 Yesmen", Progress: "2 of 5 defeated", Count: &companion.Gauge{Now: 2, Most: 5}},
		{Text: "Catch a fish", Where: "The Brrrgh", Progress: "Complete", IsDone: true, Visit: "Pip, Playground, The Brrrgh"},
		{Text: "Derrota 2 Cogs", Progress: "Completado", Count: &companion.Gauge{Now: 2, Most: 2}, IsDone: true},
		{Text: "Visit Pip", Visit: "The Shop"},
	},
}

// askOf asks a program that answers with these bytes, and returns the request that it got as well.
func askOf(t *testing.T, answer string) (companion.Toon, *http.Request, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	requests := make(chan *http.Request, 1)
	go func() {
		conn, _ := listener.Accept()
		defer conn.Close()
		request, _ := http.ReadRequest(bufio.NewReader(conn))
		requests <- request
		io.WriteString(conn, answer)
	}()
	conn, err := net.Dial("tcp", listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	toon, err := Source{}.Ask(conn, "0123abcd")
	return toon, <-requests, err
}

func withStatus(status int, body string) string {
	return fmt.Sprintf("HTTP/1.1 %d Status\r\nContent-Length: %d\r\n\r\n%s", status, len(body), body)
}

func TestTheRequestAndAWholeReply(t *testing.T) {
	toon, request, err := askOf(t, withStatus(200, wholeReply))
	if err != nil || !reflect.DeepEqual(toon, dizzy) {
		t.Errorf("%v, and the toon is %+v", err, toon)
	}
	got := fmt.Sprint(request.Method, " ", request.URL, " ", request.Header.Get("Authorization"), " ", request.UserAgent())
	if got != "GET /all.json 0123abcd "+web.UserAgent() || !strings.HasPrefix(request.Host, "localhost:") {
		t.Errorf("the request is %s, for %s", got, request.Host)
	}
}

func TestWhatAPortMayAnswer(t *testing.T) {
	padded := func(size int) string { return wholeReply + strings.Repeat(" ", size-len(wholeReply)) }
	for name, c := range map[string]struct {
		answer string
		want   error
	}{
		"a byte-order mark":        {withStatus(200, "\uFEFF"+wholeReply), nil},
		"a toon under an error":    {withStatus(500, wholeReply), nil},
		"HTTP/1.0 with no length":  {"HTTP/1.0 200 OK\r\n\r\n" + wholeReply, nil},
		"just 1 MiB":               {withStatus(200, padded(web.MiB)), nil},
		"a byte more":              {withStatus(200, padded(web.MiB+1)), companion.ErrUnreadable},
		"far more, with no length": {"HTTP/1.0 200 OK\r\n\r\n" + padded(3*web.MiB), companion.ErrUnreadable},
		"an endless header":        {"HTTP/1.1 200 OK\r\nX: " + strings.Repeat("x", 2*web.MiB), companion.ErrUnreadable},
		"cut off":                  {withStatus(200, wholeReply)[:200], companion.ErrUnreadable},
		"a web page":               {withStatus(200, "<html>Hello</html>"), companion.ErrUnreadable},
		"another protocol":         {"SSH-2.0-Other\r\n", companion.ErrUnreadable},
		"nothing":                  {"", companion.ErrNoReply},
		"401":                      {withStatus(401, ""), companion.ErrRefused},
		"403":                      {withStatus(403, "<h1>No</h1>"), companion.ErrRefused},
		"an empty body":            {withStatus(503, ""), companion.ErrNoToon},
		"null":                     {withStatus(200, "null"), companion.ErrNoToon},
		"a null toon":              {withStatus(200, `{"toon": null, "laff": {"current": 1}}`), companion.ErrNoToon},
		"a list":                   {withStatus(200, "[]"), companion.ErrNoToon},
		"a redirect":               {"HTTP/1.1 302 Found\r\nLocation: /info.json\r\n\r\n", companion.ErrNoToon},
	} {
		toon, _, err := askOf(t, c.answer)
		if !errors.Is(err, c.want) || (toon.Name == "Dizzy") != (c.want == nil) {
			t.Errorf("%s: %v, and the toon is named %q", name, err, toon.Name)
		}
	}
}

func TestAnOddPartSpoilsOnlyItself(t *testing.T) {
	without := map[string]func(*companion.Toon){
		"laff":     func(toon *companion.Toon) { toon.Laff = nil },
		"location": func(toon *companion.Toon) { toon.Zone, toon.Neighbourhood, toon.District = "", "", "" },
		"gags":     func(toon *companion.Toon) { toon.Tracks = nil },
		"beans":    func(toon *companion.Toon) { toon.Jar, toon.Bank = nil, nil },
		"tasks":    func(toon *companion.Toon) { toon.Tasks = nil },
	}
	oddValues := []string{`null`, `7`, `"text"`, `true`, `[]`, `{}`, `[null, 3, [], {"objective": 4}]`, `{"current": {}, "zone": []}`}
	for member, remove := range without {
		for _, odd := range oddValues {
			body := strings.Replace(wholeReply, `"`+member+`":`, `"`+member+`": `+odd+`, "ignored":`, 1)
			want := dizzy
			remove(&want)
			if got, err := readToon([]byte(body)); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("with %s as %s: %v, and the toon is %+v", member, odd, err, got)
			}
		}
	}
}

func TestAToonsWordsAreMadeSafe(t *testing.T) {
	toon, err := readToon([]byte(`{"toon": {"name": "Di\u001b[31mzz\u0003y\n\u202e", "headColor": "red", "style": "../../login"}}`))
	if err != nil || toon.Name != "Dizzy" || toon.Look != "" || toon.Colour.A != 0xff {
		t.Errorf("%v, and the toon is %+v", err, toon)
	}
}

func FuzzReadToon(f *testing.F) {
	f.Add([]byte(wholeReply))
	f.Fuzz(func(t *testing.T, body []byte) {
		toon, err := readToon(body)
		if err == nil && (toon.Name == "" || plain.Text(toon.Name) != toon.Name || len(toon.Tasks) > mostTasks) {
			t.Errorf("the toon is %+v", toon)
		}
		for _, task := range toon.Tasks {
			Source{}.Helps(toon.Name, task)
		}
	})
}

func TestPortraitsComeOnlyFromTheEntrysAddress(t *testing.T) {
	box := sandbox.Start()
	defer box.Close()
	client, _ := web.New("", box.Dial)
	look := strings.Repeat("00", 33)
	for _, base := range []string{box.Toontown, box.Toontown + "/render"} {
		file, err := Source{Client: client, Portraits: base}.Portrait(t.Context(), look)
		if err != nil || !strings.HasPrefix(string(file), "\x89PNG") {
			t.Errorf("from %s: %v", base, err)
		}
	}
	if _, err := (Source{Client: client, Portraits: box.Toontown}).Portrait(t.Context(), "ff"); err == nil {
		t.Error("a server's error page passed for a portrait")
	}
	if _, err := (Source{Client: client}).Portrait(t.Context(), look); err == nil || len(box.Requests("")) != 3 {
		t.Errorf("with no address: %v", err)
	}
}
