package main

import (
	"io"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"porthole/games/launch"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/xdesk"
	"porthole/internal/home"
)

func companionAddress(ts *testscript.TestScript, index string) string {
	offset, err := strconv.Atoi(index)
	ts.Check(err)
	return "127.0.0.1:" + strconv.Itoa(boxOf(ts).CompanionPort()+offset)
}

// listen INDEX BODY puts a program on one of the companion ports, counted from 0.
func listen(ts *testscript.TestScript, _ bool, args []string) {
	listener, err := net.Listen("tcp", companionAddress(ts, args[0]))
	ts.Check(err)
	server := &http.Server{Handler: http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, args[1]) })}
	go func() { _ = server.Serve(listener) }()
	ts.Defer(func() { _ = server.Close() })
}

// await-port INDEX waits until a game has taken one of the companion ports.
func awaitPort(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(xdesk.Await("a game's port", func() bool {
		conn, err := net.Dial("tcp", companionAddress(ts, args[0]))
		return err == nil && conn.Close() == nil
	}))
}

// games-stay keeps Toontown's games running until the script ends, while Yesmen invade.
func gamesStay(ts *testscript.TestScript, _ bool, _ []string) {
	boxOf(ts).SetOptions(sandbox.Options{Yesmen: 1})
	h := home.At(ts.Getenv("PORTHOLE_HOME"))
	ts.Check(config.EditGame(h.ConfigFile, "ttr", func(g *config.Game) { g.Env[sandbox.PlayFor] = (5 * time.Minute).String() }))
	ts.Defer(func() {
		runs := launch.Registry{State: h.State, Logs: h.Logs}
		for _, run := range runs.Running() {
			_ = run.Stop()
		}
		_ = xdesk.Await("the games to stop", func() bool { return runs.Running() == nil })
	})
}
