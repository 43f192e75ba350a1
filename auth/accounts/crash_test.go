package accounts

import (
	"bufio"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"porthole/internal/dev/authtest"
	"porthole/internal/dev/soak"
	"porthole/internal/dev/suite"
)

// With VICTIM set, the test binary saves accounts until it is killed, and prints each that it has saved.
func TestMain(m *testing.M) {
	name := os.Getenv("VICTIM")
	if name == "" {
		suite.Of(m).Run()
		return
	}
	s := Open(os.Args[1], authtest.Keyring(os.Args[2]))
	fmt.Println("ready")
	for i := range 10_000 {
		user := fmt.Sprint(name, "-", i)
		err := s.Use("ttr", user)
		if err == nil {
			err = s.SaveSecret(context.Background(), Account{Game: "ttr", User: user, Origin: origin}, "secret of "+user)
		}
		if err != nil {
			fmt.Println("a save failed")
			return
		}
		fmt.Println(user)
	}
}

func TestKilledWhileSaving(t *testing.T) {
	random := rand.New(rand.NewPCG(soak.Seed(t), 0))
	self, _ := os.Executable()
	var s *Store
	var ring authtest.Keyring
	var saved []string
	for kill := range soak.Size(40, 1000) {
		if kill%20 == 0 {
			ring = authtest.Keyring(t.TempDir())
			saved = nil
			s = Open(t.TempDir(), ring)
		}
		victim := exec.Command(self, s.dir, string(ring))
		victim.Env = append(os.Environ(), fmt.Sprint("VICTIM=", kill))
		out, err := victim.StdoutPipe()
		must(t, err)
		must(t, victim.Start())
		lines := bufio.NewScanner(out)
		lines.Scan()
		time.Sleep(time.Duration(random.IntN(20_000)) * time.Microsecond)
		must(t, victim.Process.Kill())
		for lines.Scan() {
			saved = append(saved, strings.TrimSpace(lines.Text()))
		}
		_ = victim.Wait()

		list, err := s.Load()
		must(t, err)
		for _, user := range saved {
			if a, _ := list.Find("ttr", user); !a.HasSecret(origin) {
				t.Fatalf("kill %d lost %q", kill, user)
			}
		}
		for _, a := range list.Accounts {
			if secret, _ := s.Secret(t.Context(), a); a.HasSecret(origin) && secret != "secret of "+a.User {
				t.Fatalf("kill %d left %s with %q", kill, a.User, secret)
			}
		}
	}
}
