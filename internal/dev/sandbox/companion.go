package sandbox

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	// companionPorts names the variable that has the first of the stand-in's six ports. Without it, they are the real game's.
	companionPorts = "SANDBOX_COMPANION_PORT"
	// toonPace names the variable that says how often the stand-in's toon moves on, such as "10s". Without it, the toon stands still.
	toonPace = "SANDBOX_TOON_PACE"

	realCompanionPort  = 1547
	companionPortCount = 6
	// consentTime is how long the stand-in's player takes to answer its question.
	consentTime = 1500 * time.Millisecond
)

// CompanionPort returns the first of six ports that are kept for this sandbox's stand-in games. They are
// not the real game's, so that a test can reach neither a real game nor the games of another test.
func (s *Sandbox) CompanionPort() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	// A sandbox claims six ports by listening on the one before them. All are below those that systems hand out by themselves.
	const lowest, blocks, blockSize, mostTries = 20000, 1000, 8, 100
	for try := 0; s.companionPort == 0 && try < mostTries; try++ {
		claim := lowest + blockSize*rand.IntN(blocks)
		if listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(claim)); err == nil {
			s.closers = append(s.closers, listener)
			s.companionPort = claim + 1
		}
	}
	if s.companionPort == 0 {
		panic("sandbox: no ports are free")
	}
	return s.companionPort
}

// A companionServer is the port on which the stand-in for Toontown offers its toon.
type companionServer struct {
	user    string
	port    int
	started time.Time
	pace    time.Duration

	// mu is held while the player is being asked, since the game has one question up at a time.
	mu       sync.Mutex
	accepted []string
}

// serveCompanion takes the first free port, as the real game does. With all six taken it has none.
func serveCompanion(user string) {
	first, err := strconv.Atoi(os.Getenv(companionPorts))
	if err != nil {
		first = realCompanionPort
	}
	switch user {
	case "quiet":
		return
	case "late":
		awaitListener(first)
	}
	server := &companionServer{user: user, started: time.Now()}
	server.pace, _ = time.ParseDuration(os.Getenv(toonPace))
	for port := first; port < first+companionPortCount; port++ {
		onIPv4, err := net.Listen("tcp4", "127.0.0.1:"+strconv.Itoa(port))
		if err != nil {
			continue
		}
		server.port = port
		if onIPv6, err := net.Listen("tcp6", "[::1]:"+strconv.Itoa(port)); err == nil {
			go server.serve(onIPv6)
		}
		fmt.Println("Companion apps may connect on port", port)
		server.serve(onIPv4)
		return
	}
}

func (c *companionServer) serve(listener net.Listener) {
	if c.user != "aloof" {
		takeListenerFromWine(listener)
	}
	_ = http.Serve(listener, c)
}

// awaitListener returns when another game has taken a port, or after a minute.
func awaitListener(port int) {
	for end := time.Now().Add(time.Minute); time.Now().Before(end); time.Sleep(50 * time.Millisecond) {
		if conn, err := net.Dial("tcp", "127.0.0.1:"+strconv.Itoa(port)); err == nil {
			_ = conn.Close()
			return
		}
	}
}

// GaveItsToon is what the stand-in prints for each request that it answers.
const GaveItsToon = "A companion app has read the toon"

func (c *companionServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Host != "localhost:"+strconv.Itoa(c.port) {
		panic(http.ErrAbortHandler) // the real game drops the connection, with no reply
	}
	value := r.Header.Get("Authorization")
	if r.Method != http.MethodGet || r.UserAgent() == "" || value == "" {
		htmlError(w, http.StatusBadRequest)
		return
	}
	if !c.hasConsent(value, r.UserAgent()) {
		htmlError(w, http.StatusUnauthorized)
		return
	}
	fmt.Println(GaveItsToon)
	steps := 0
	if c.pace > 0 {
		steps = int(time.Since(c.started) / c.pace)
	}
	all := toonOf(c.user, steps)
	name, isJSON := strings.CutSuffix(strings.TrimPrefix(r.URL.Path, "/"), ".json")
	member, isMember := all[name]
	switch {
	case isJSON && name == "all":
		reply(w, http.StatusOK, all)
	case isJSON && name == "info":
		delete(all, "beans")
		delete(all, "pinkslips")
		reply(w, http.StatusOK, all)
	case isJSON && isMember:
		reply(w, http.StatusOK, member)
	default:
		htmlError(w, http.StatusNotFound)
	}
}

// hasConsent asks the player about each value that they have not accepted, and prints the question.
func (c *companionServer) hasConsent(value, app string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if slices.Contains(c.accepted, value) {
		return true
	}
	fmt.Printf("May %s see your toon?\n", app)
	time.Sleep(consentTime)
	if c.user == "shy" {
		return false
	}
	c.accepted = append(c.accepted, value)
	return true
}
