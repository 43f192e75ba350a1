package proxy

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestWhichProxyIsChosen(t *testing.T) {
	defer func(before func(string) systemSettings) { askSystem = before }(askSystem)
	askSystem = nil
	for _, c := range []struct{ setting, variables, target, want string }{
		{"", "HTTPS_PROXY=p.test:1 ALL_PROXY=socks5://all.test:2", "https://game.test", "http://p.test:1"},
		{"", "HTTPS_PROXY=p.test:1 all_proxy=socks://all.test:2/", "http://game.test", "socks5://all.test:2"},
		{"", "HTTPS_PROXY=p.test:1", "tls://game.test:8202", "<nil>"},
		{"", "ALL_PROXY=socks5h://all.test:2", "tls://game.test:8202", "socks5h://all.test:2"},
		{"", "ALL_PROXY=p.test:1 no_proxy=.test", "https://game.test", "<nil>"},
		{"", "ALL_PROXY=socks4://me:sesame@p.test", "https://game.test", `the proxy in ALL_PROXY must be`},
		{"", "HTTPS_PROXY=gateway", "https://game.test", "http://gateway"},
		{"None", "HTTPS_PROXY=p.test:1", "https://game.test", "<nil>"},
		{"HTTP://me:p@ss/#@own.test:3", "HTTPS_PROXY=p.test:1", "https://game.test", "http://me:p%40ss%2F%23@own.test:3"},
		{"own.test:3", "", "http://127.0.0.1:8090", "<nil>"},
		{"own.test:3", "", "http://LocalHost:8090", "<nil>"},
	} {
		for _, name := range []string{"HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY", "NO_PROXY"} {
			t.Setenv(name, "")
			t.Setenv(strings.ToLower(name), "")
		}
		for pair := range strings.FieldsSeq(c.variables) {
			name, value, _ := strings.Cut(pair, "=")
			t.Setenv(name, value)
		}
		target, _ := url.Parse(c.target)
		address, err := For(t.Context(), c.setting, target)
		got := fmt.Sprint(address)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, c.want) || strings.Contains(got, "sesame") {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestMacSettings(t *testing.T) {
	settings := parseScutil(`<dictionary> {
  ExceptionsList : <array> {
    0 : *.local
    1 : 10.*
  }
  ExcludeSimpleHostnames : 1
  HTTPEnable : 0
  HTTPPort : 80
  HTTPProxy : off.test
  HTTPSEnable : 1
  HTTPSPort : 3128
  HTTPSProxy : school.test
  SOCKSEnable : 1
  SOCKSPort : 1080
  SOCKSProxy : socks.test
  __SCOPED__ : <dictionary> {
    en1 : <dictionary> {
      HTTPSProxy : other.test
    }
  }
}
`)
	for address, want := range map[string]string{
		"https://game.test": "http://school.test:3128", "http://game.test": "socks5://socks.test:1080",
		"https://den.local": "<nil>", "https://10.1.2.3": "<nil>", "https://den:8443": "<nil>",
	} {
		target, _ := url.Parse(address)
		if got := fmt.Sprint(settings.proxyFor(target)); got != want {
			t.Errorf("%s: got %s, want %s", address, got, want)
		}
	}
	if got := parseScutil("").proxyFor(&url.URL{Scheme: "https", Host: "game.test"}); got != nil {
		t.Errorf("no settings gave %v", got)
	}
}

func TestASystemThatIsSlowToAnswerHoldsUpNoRequest(t *testing.T) {
	defer func(before func(string) systemSettings) { askSystem = before }(askSystem)
	defer clear(lookups)
	synctest.Test(t, func(t *testing.T) {
		askSystem = func(string) systemSettings {
			time.Sleep(30 * time.Second)
			return systemSettings{https: "school.test:3128"}
		}
		for _, want := range []string{"<nil> 5s", "http://school.test:3128 0s", "http://school.test:3128 5s"} {
			began := time.Now()
			address, _ := fromSystem(t.Context(), &url.URL{Scheme: "https", Host: "slow.test"})
			if got := fmt.Sprint(address, " ", time.Since(began)); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
			time.Sleep(40 * time.Second)
		}
	})
}
