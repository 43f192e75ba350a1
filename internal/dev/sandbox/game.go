package sandbox

import (
	"bytes"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	// GameArgument makes a program that calls RunGame the stand-in game.
	GameArgument = "--stand-in-game"
	// PlayFor names the variable that says how long the stand-in stays, such as "30s".
	// Without it, it leaves as soon as it is in.
	PlayFor = "SANDBOX_PLAY_FOR"
	// engineToken is the second secret that Toontown's engine prints. No launcher is told it.
	engineToken = "K7ENGINE2TOKEN9QX4"
	// lobbyTokenVariable is the token_env of the Tachyon entry.
	lobbyTokenVariable = "LOBBY_TOKEN"
)

// loginVariables are where each game finds its server and its cookie.
var loginVariables = []struct{ game, server, cookie string }{
	{"ttr", "TTR_GAMESERVER", "TTR_PLAYCOOKIE"},
	{"tlopo", "TLOPO_GAMESERVER", "TLOPO_PLAYCOOKIE"},
	{"clash", "TT_GAMESERVER", "TT_PLAYCOOKIE"},
	{"signal", "PORTHOLE_SERVER", "PORTHOLE_TOKEN"},
	{"tachyon", "PORTHOLE_SERVER", lobbyTokenVariable},
}

// programNames are the games' own programs on every system, without any .exe.
var programNames = []string{
	"TTREngine", "TTREngine64", "Toontown Rewritten",
	"tlopo", "The Legend of Pirates Online",
	"CorporateClash", "corporateclash",
}

// RunGame turns this process into the stand-in game, and never returns, if it was given
// GameArgument or has a game's file name.
func RunGame() {
	name := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
	if !slices.Contains(programNames, name) && !slices.Contains(os.Args, GameArgument) {
		return
	}
	user, err := checkInWithServer()
	if err != nil {
		fmt.Fprintln(os.Stderr, "stand-in game:", err)
		os.Exit(4)
	}
	fmt.Println("Welcome,", user)
	if user == "crash" {
		fmt.Fprintln(os.Stderr, "Assertion failed: the practice game crashed on purpose")
		os.Exit(70)
	}
	if os.Getenv("TTR_PLAYCOOKIE") != "" {
		go serveCompanion(user)
	}
	stay, _ := time.ParseDuration(os.Getenv(PlayFor))
	for end := time.Now().Add(stay); time.Now().Before(end); time.Sleep(min(time.Until(end), time.Second)) {
		fmt.Println("Still playing") // this would kill a game whose output has lost its reader
	}
	os.Exit(0)
}

// checkInWithServer shows the cookie in the environment to its server, and returns the user that it was issued to.
func checkInWithServer() (user string, err error) {
	for _, login := range loginVariables {
		cookie := os.Getenv(login.cookie)
		if cookie == "" {
			continue
		}
		fmt.Println("Using cookie", cookie) // as the real games have done
		if login.game == "ttr" {
			askToBeTraced()
			fmt.Println("Successful login:", engineToken)
			fmt.Println("Entering the town with", engineToken)
		}
		k := checkIn{Cookie: cookie, Visit: Visit{Game: login.game, Args: os.Args[1:], Env: map[string]string{}}}
		k.Dir, _ = os.Getwd()
		for _, variable := range os.Environ() {
			name, value, _ := strings.Cut(variable, "=")
			k.Env[name] = value
		}
		return k.sendTo(os.Getenv(login.server))
	}
	return "", errors.New("no cookie in the environment")
}

func (k checkIn) sendTo(server string) (string, error) {
	host := strings.TrimPrefix(strings.TrimPrefix(server, "http://"), "tls://")
	if !strings.HasPrefix(host, "127.0.0.1:") {
		return "", fmt.Errorf("%q is not a practice server", server)
	}
	ask := k.overHTTP
	if k.Game == "tachyon" {
		ask = k.overTLS
	}
	answer, err := ask(host)
	if user := strings.TrimSpace(string(answer)); user != "" {
		return user, nil
	}
	return "", errors.Join(errors.New("the server does not know this cookie"), err)
}

func (k checkIn) overHTTP(host string) ([]byte, error) {
	client := http.Client{Timeout: 20 * time.Second}
	response, err := client.Post("http://"+host+checkInPath, "application/json", bytes.NewReader(encode(k)))
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	return io.ReadAll(response.Body)
}

func (k checkIn) overTLS(host string) ([]byte, error) {
	// The stand-in has no copy of the certificate, and talks only to loopback.
	conn, err := tls.Dial("tcp", host, &tls.Config{InsecureSkipVerify: true})
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(20 * time.Second))
	if _, err := conn.Write(append(encode(k), '\n')); err != nil {
		return nil, err
	}
	return io.ReadAll(conn)
}
