//go:build realnet

package realnet

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
	"porthole/internal/dev/suite"
	"porthole/internal/dev/xdesk"
)

// cli is the program under test.
var cli string

func TestMain(m *testing.M) {
	sandbox.RunGame()
	dir, err := os.MkdirTemp("", "porthole-realnet")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	cli = filepath.Join(dir, "porthole-cli")
	if out, err := exec.Command("go", "build", "-o", cli, "porthole/cmd/porthole-cli").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	suite.Of(m).Run()
}

// gameHost is a name that only squid's hosts file knows, and that leads to loopback. Porthole
// sends no request for a loopback address through a proxy.
const gameHost = "game.test"

// A rig is a home whose Pirates gets its files from nginx, which passes its login on to the sandbox.
type rig struct {
	*testing.T

	// dir can be read by the unprivileged users that the servers turn into.
	dir  string
	box  *sandbox.Sandbox
	port string
	// env is added to the CLI's environment, which inherits no proxy.
	env []string
}

func newRig(t *testing.T) *rig {
	t.Parallel()
	dir, err := os.MkdirTemp("", "porthole-realnet")
	r := &rig{T: t, dir: dir, box: sandbox.Start()}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	t.Cleanup(r.box.Close)
	r.must(errors.Join(err, os.Chmod(dir, 0o777)))
	r.port = r.freePort()
	r.configure("", "127.0.0.1")
	return r
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) freePort() string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	r.must(err)
	defer listener.Close()
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	return port
}

func (r *rig) path(name string) string { return filepath.Join(r.dir, name) }

// write replaces a file in one step, as a release is deployed.
func (r *rig) write(name string, data []byte) {
	path := r.path(name)
	r.must(errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path+".new", data, 0o644), os.Rename(path+".new", path)))
}

// configure writes config.toml, with top-level settings and the host at which nginx is reached.
func (r *rig) configure(settings, host string) {
	self, _ := os.Executable()
	r.write("home/config.toml", fmt.Appendf(nil, `%s
		[games.tlopo]
		api_url = "http://%[2]s:%[3]s"
		download_url = "http://%[2]s:%[3]s/download"
		allow_http = true
		dir = "game"
		command = [%[4]q, %[5]q]`, settings, host, r.port, self, sandbox.GameArgument))
	r.must(sandboxhome.Confine(r.path("home/config.toml"), "127.0.0.1:"+r.port))
}

// publish puts a release on nginx's disk, dated age ago, and returns its files by name.
func (r *rig) publish(label string, count, size int, age time.Duration) map[string][]byte {
	files, listed := map[string][]byte{}, map[string]map[string]string{}
	put := func(name string, data []byte) {
		r.write("www/download/linux2/"+name, data)
		r.must(os.Chtimes(r.path("www/download/linux2/"+name), time.Time{}, time.Now().Add(-age)))
	}
	for i := range count {
		name := fmt.Sprintf("f%d", i)
		content := sandbox.Filler(label+name, size)
		files[name] = content.Data
		listed[name] = map[string]string{"hash": fmt.Sprintf("%x", sha256.Sum256(content.Data))[:7]}
		put(name+".bz2", content.Packed)
	}
	manifest, _ := json.Marshal(map[string]any{"exec": "f0", "files": listed})
	put("patcher.json", manifest)
	return files
}

// daemon runs a server until stop or the test's end, and returns once it listens on port.
func (r *rig) daemon(port string, command ...string) (stop func()) {
	var output bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout = &output
	cmd.Stderr = &output
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.WaitDelay = time.Second
	r.must(cmd.Start())
	stop = sync.OnceFunc(func() {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		_ = cmd.Wait()
	})
	r.Cleanup(stop)
	err := xdesk.Await(command[0], func() bool {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		if err == nil {
			err = conn.Close()
		}
		return err == nil
	})
	if err != nil {
		stop()
		r.Fatalf("%v: %s", err, &output)
	}
	return stop
}

// nginx starts it, with directives for the downloads.
func (r *rig) nginx(downloads string) (stop func()) {
	r.write("nginx.conf", fmt.Appendf(nil, `daemon off; pid %[1]s/nginx.pid; events {}
		http {
			log_format brief '$status $uri range=$http_range if-range=$http_if_range';
			access_log %[1]s/access.log brief;
			client_body_temp_path %[1]s/t; proxy_temp_path %[1]s/t; fastcgi_temp_path %[1]s/t;
			uwsgi_temp_path %[1]s/t; scgi_temp_path %[1]s/t;
			limit_conn_zone $binary_remote_addr zone=connections:1m;
			limit_req_zone $binary_remote_addr zone=requests:1m rate=10r/s;
			server {
				listen 127.0.0.1:%[2]s;
				location / { proxy_pass %[3]s; }
				location /download/ { root %[1]s/www; %[4]s }
			}
		}`, r.dir, r.port, r.box.Pirates, downloads))
	return r.daemon(r.port, "/usr/sbin/nginx", "-e", r.path("error.log"), "-c", r.path("nginx.conf"))
}

// squid starts a caching proxy that can reach only gameHost, and returns its host and port. If
// password is not empty, it asks for that and the user name "me".
func (r *rig) squid(password string) string {
	port, access := r.freePort(), "http_access allow game"
	if password != "" {
		r.write("passwords", fmt.Appendf(nil, "me:%s\n", r.hashPassword(password)))
		helper := "auth_param basic program /usr/lib/squid/basic_ncsa_auth " + r.path("passwords")
		access = helper + "\nacl known proxy_auth REQUIRED\nhttp_access allow game known"
	}
	r.write("hosts", []byte("127.0.0.1 "+gameHost+"\n"))
	r.write("squid.conf", fmt.Appendf(nil, `http_port 127.0.0.1:%[2]s
		hosts_file %[1]s/hosts
		dns_nameservers 127.0.0.1
		visible_hostname proxy.test
		pid_filename none
		pinger_enable off
		netdb_filename none
		access_log stdio:%[1]s/squid.log
		cache_log %[1]s/squid-cache.log
		maximum_object_size_in_memory 4 MB
		refresh_pattern . 60 100%% 4320
		acl game dstdomain -n %[3]s
		%[4]s
		http_access deny all
		`, r.dir, port, gameHost, access))
	r.daemon(port, "/usr/sbin/squid", "-N", "-n", "porthole"+port, "-f", r.path("squid.conf"))
	return "127.0.0.1:" + port
}

func (r *rig) hashPassword(password string) []byte {
	hashed, err := exec.Command("openssl", "passwd", "-apr1", password).Output()
	r.must(err)
	return bytes.TrimSpace(hashed)
}

func (r *rig) log(name string) string {
	text, _ := os.ReadFile(r.path(name))
	return string(text)
}

// play starts the CLI's play, and returns what waits for its output and exit status.
func (r *rig) play() (wait func() (string, int)) {
	ctx, cancel := context.WithTimeout(r.Context(), 4*time.Minute)
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, cli, "play", "tlopo", "--user", "alice")
	cmd.Env = append([]string{"PORTHOLE_HOME=" + r.path("home"), "HOME=" + r.dir}, r.env...)
	cmd.Stdin = strings.NewReader(sandbox.Password + "\n")
	cmd.Stdout = &output
	cmd.Stderr = &output
	r.must(cmd.Start())
	return func() (string, int) {
		defer cancel()
		_ = cmd.Wait()
		return output.String(), cmd.ProcessState.ExitCode()
	}
}

// checkPlayed checks that a play installed these files, logged in and started the game, and returns its output.
func (r *rig) checkPlayed(wait func() (string, int), files map[string][]byte) string {
	r.Helper()
	output, status := wait()
	if status != 0 || !strings.Contains(output, "Started") || r.box.Visits() == nil {
		r.Fatalf("status %d: %s", status, output)
	}
	for name, want := range files {
		if got, _ := os.ReadFile(r.path("home/game/" + name)); !bytes.Equal(got, want) {
			r.Errorf("%s is %.10q, want %.10q", name, got, want)
		}
	}
	return output
}

// checkFailed checks that a play fails with all of these words, and shows no password.
func (r *rig) checkFailed(wait func() (string, int), words ...string) {
	r.Helper()
	output, status := wait()
	for _, word := range words {
		if status != 1 || !strings.Contains(output, word) || strings.Contains(output+r.log("home/logs/porthole.log"), "sesame") {
			r.Errorf("status %d, wanting %q: %s", status, word, output)
		}
	}
}

// awaitDownload returns once some of a file has arrived.
func (r *rig) awaitDownload() {
	r.must(xdesk.Await("a download", func() bool {
		parts, _ := filepath.Glob(r.path("home/game/.porthole/stage/*.part"))
		return slices.ContainsFunc(parts, func(part string) bool {
			info, err := os.Stat(part)
			return err == nil && info.Size() > 0
		})
	}))
}
