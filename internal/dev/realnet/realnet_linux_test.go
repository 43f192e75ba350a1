//go:build realnet

package realnet

import (
	"os/exec"
	"strings"
	"testing"
	"time"
)

const day = 24 * time.Hour

func TestAnOutageIsRiddenOut(t *testing.T) {
	for _, length := range []time.Duration{5 * time.Second, 55 * time.Second} {
		t.Run(length.String(), func(t *testing.T) {
			r := newRig(t)
			files := r.publish("v1", 6, 600e3, day)
			stop := r.nginx("limit_rate 200k;")
			play := r.play()
			r.awaitDownload()
			stop()
			time.Sleep(length)
			r.nginx("")
			output := r.checkPlayed(play, files)
			if !strings.Contains(output, "Waiting for the server") || !strings.Contains(r.log("access.log"), "206 ") {
				t.Errorf("it said:\n%s\nand asked for:\n%s", output, r.log("access.log"))
			}
		})
	}
}

func TestALongerOutageIsGivenUp(t *testing.T) {
	r := newRig(t)
	r.publish("v1", 2, 600e3, day)
	stop := r.nginx("limit_rate 100k;")
	play := r.play()
	r.awaitDownload()
	stop()
	r.checkFailed(play, "could not reach")
}

func TestWithNoServerAtTheStartNothingIsWaitedFor(t *testing.T) {
	r := newRig(t)
	output, status := r.play()()
	if status != 1 || !strings.Contains(output, "refused") || strings.Contains(output, "Waiting") {
		t.Errorf("status %d: %s", status, output)
	}
}

func TestNginxsLimits(t *testing.T) {
	for name, c := range map[string]struct {
		directives  string
		count, size int
	}{
		"one connection":        {"limit_conn connections 1; limit_rate 200k;", 8, 600e3},
		"one connection, 429":   {"limit_conn connections 1; limit_conn_status 429; limit_rate 200k;", 6, 400e3},
		"ten requests a second": {"limit_req zone=requests;", 200, 0},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			files := r.publish("v1", c.count, c.size, day)
			r.nginx(c.directives)
			r.checkPlayed(r.play(), files)
			refusals := strings.Count(r.log("access.log"), "503 ") + strings.Count(r.log("access.log"), "429 ")
			t.Logf("%d refusals for %d files", refusals, c.count)
			if refusals == 0 || refusals > 10+c.count/4 {
				t.Errorf("%d refusals", refusals)
			}
		})
	}
}

func TestAReleaseInMidDownload(t *testing.T) {
	for name, cut := range map[string]bool{"between files": false, "across a cut": true} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.publish("v1", 8, 400e3, day)
			stop := r.nginx("limit_rate 200k;")
			play := r.play()
			r.awaitDownload()
			if cut {
				stop()
			}
			files := r.publish("v2", 8, 400e3, 0)
			if cut {
				r.nginx("")
			}
			r.checkPlayed(play, files)
			if cut && !strings.Contains(r.log("access.log"), `if-range=\x22`) {
				t.Errorf("no If-Range in:\n%s", r.log("access.log"))
			}
		})
	}
}

func TestContentEncoding(t *testing.T) {
	for name, directives := range map[string]string{
		"a wrong label": `location ~ bz2$ { add_header Content-Encoding gzip; }`,
		"gzip unasked":  `location ~ bz2$ { gzip_static always; }`,
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			files := r.publish("v1", 3, 100e3, day)
			r.must(exec.Command("sh", "-c", `gzip --keep "$0"/*.bz2`, r.path("www/download/linux2")).Run())
			r.nginx(directives)
			r.checkPlayed(r.play(), files)
		})
	}
}

func TestAShield(t *testing.T) {
	r := newRig(t)
	r.nginx("deny all;")
	r.checkFailed(r.play(), "blocked the request", "VPN")
}

func TestACachingProxyHidesNoRelease(t *testing.T) {
	r := newRig(t)
	r.nginx("")
	r.configure("", gameHost)
	r.env = []string{"HTTP_PROXY=" + r.squid("")}
	for i, label := range []string{"v1", "v2"} {
		files := r.publish(label, 3, 50e3, day*time.Duration(2-i))
		r.checkPlayed(r.play(), files)
	}
	if !strings.Contains(r.log("squid.log"), "TCP_MEM_HIT") {
		t.Errorf("squid cached nothing, so this shows nothing:\n%s", r.log("squid.log"))
	}
}

func TestAProxyIsHeededAndNamed(t *testing.T) {
	r := newRig(t)
	files := r.publish("v1", 2, 0, day)
	stopNginx := r.nginx("")
	squid, dead := r.squid("proxy@sesame"), "127.0.0.1:"+r.freePort()

	r.configure("", gameHost)
	r.env = []string{"ALL_PROXY=http://me:sesame@" + dead}
	r.checkFailed(r.play(), "could not reach the proxy http://"+dead)
	r.env = []string{"ALL_PROXY=socks5://me:sesame@" + dead}
	r.checkFailed(r.play(), "could not reach the proxy socks5://"+dead)
	r.env = []string{"http_proxy=http://me:wrong-sesame@" + squid}
	r.checkFailed(r.play(), "the proxy http://"+squid+" needs the right user name and password")
	r.env = []string{"all_proxy=http://me:proxy%40sesame@" + squid}
	r.checkPlayed(r.play(), files)

	r.env = []string{"HTTP_PROXY=" + dead}
	setting := `proxy = "http://me:proxy@sesame@` + squid + `"`
	r.configure(setting, gameHost)
	r.checkPlayed(r.play(), files)
	r.configure(setting, "other.test")
	r.checkFailed(r.play(), "the proxy http://"+squid+" does not allow")
	stopNginx()
	r.configure(setting, gameHost)
	r.checkFailed(r.play(), "the proxy http://"+squid+" could not reach "+gameHost)
}
