package sandbox

import (
	"bytes"
	"encoding/json"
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
)

// logins are where each game finds its server and its cookie.
var logins = []struct{ game, server, cookie string }{
	{"ttr", "TTR_GAMESERVER", "TTR_PLAYCOOKIE"},
	{"tlopo", "TLOPO_GAMESERVER", "TLOPO_PLAYCOOKIE"},
}

// RunGame turns this process into the stand-in game, and never returns, if it was given
// GameArgument or has a game's file name.
func RunGame() {
	name := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
	named := slices.Contains([]string{"TTREngine", "TTREngine64", "tlopo", "CorporateClash"}, name)
	if !named && !slices.Contains(os.Args, GameArgument) {
		return
	}
	user, err := enter()
	if err != nil {
		fmt.Fprintln(os.Stderr, "stand-in game:", err)
		os.Exit(4)
	}
	fmt.Println("Welcome,", user)
	if user == "crash" {
		fmt.Fprintln(os.Stderr, "Assertion failed: the practice game crashed on purpose")
		os.Exit(70)
	}
	stay, _ := time.ParseDuration(os.Getenv(PlayFor))
	for end := time.Now().Add(stay); time.Now().Before(end); time.Sleep(min(time.Until(end), time.Second)) {
		fmt.Println("Still playing") // this would kill a game whose output has lost its reader
	}
	os.Exit(0)
}

func enter() (user string, err error) {
	for _, login := range logins {
		cookie := os.Getenv(login.cookie)
		if cookie == "" {
			continue
		}
		fmt.Println("Using cookie", cookie) // as the real games have done
		if login.game == "ttr" {
			askToBeTraced()
		}
		k := knock{Cookie: cookie, Visit: Visit{Game: login.game, Args: os.Args[1:], Env: map[string]string{}}}
		k.Dir, _ = os.Getwd()
		for _, variable := range os.Environ() {
			name, value, _ := strings.Cut(variable, "=")
			k.Env[name] = value
		}
		return k.at(os.Getenv(login.server))
	}
	return "", errors.New("no cookie in the environment")
}

func (k knock) at(server string) (user string, err error) {
	server = strings.TrimPrefix(server, "http://")
	if !strings.HasPrefix(server, "127.0.0.1:") {
		return "", fmt.Errorf("%q is not a practice server", server)
	}
	body, err := json.Marshal(k)
	if err != nil {
		return "", err
	}
	client := http.Client{Timeout: 20 * time.Second}
	response, err := client.Post("http://"+server+doorPath, "application/json", bytes.NewReader(body))
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	if body, err = io.ReadAll(response.Body); err == nil && response.StatusCode != http.StatusOK {
		err = errors.New(string(body))
	}
	return string(body), err
}
