// Package support gathers what someone needs to help a player, without the player's secrets.
package support

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"porthole"
	"porthole/internal/config"
	"porthole/internal/disk"
	"porthole/internal/home"
	"porthole/internal/logs/mask"
	"porthole/internal/web/proxy"
)

// logEnd is how many bytes from the end of each log go in the bundle.
const logEnd = 256 << 10

// largestLog is more than Porthole lets a log grow to. A log is masked whole, since an early line may tell what a later one must hide.
const largestLog = 8 * disk.MiB

// Bundle returns a zip of the version, a summary of the settings and the logs.
//
// The logs are masked again, for what a player may have typed into config.toml and for what an
// older Porthole let through. A game's own logs, which have held its cookie, stay out, as does all of the state.
func Bundle(h home.Home) ([]byte, error) {
	var secrets mask.Set
	files := map[string]string{"about.txt": describeSetup(h, &secrets)}
	logs := os.DirFS(h.Logs)
	_ = fs.WalkDir(logs, ".", func(name string, entry fs.DirEntry, _ error) error {
		if entry != nil && disk.IsFile(entry.Type()) && !strings.HasPrefix(entry.Name(), ".") && !strings.HasSuffix(name, ".zip") {
			data, err := disk.Read(filepath.Join(h.Logs, name), largestLog)
			if err != nil {
				data = []byte(err.Error())
			}
			files["logs/"+name] = string(data)
		}
		return nil
	})

	user, _ := os.UserHomeDir()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, text := range files {
		text = secrets.Text(secrets.Output(text))
		if len(user) > 1 {
			text = strings.ReplaceAll(text, user, "~") // the home folder's name is often a child's real name
		}
		file, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(file, text[max(len(text)-logEnd, 0):])
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

// describeSetup returns the version and a summary of config.toml. A value that could hold a secret is
// left out, and is added to secrets so that it is masked in the logs too.
func describeSetup(h home.Home, secrets *mask.Set) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s %s, %s/%s, %s\n\n", porthole.App().Name, porthole.App().Version, runtime.GOOS, runtime.GOARCH, runtime.Version())
	cfg, err := config.Load(h.ConfigFile)
	if broken, ok := errors.AsType[*config.Error](err); ok {
		return text.String() + broken.Where + " cannot be read\n" // the message may quote the line
	}
	if address, err := proxy.Parse(cfg.Proxy); err == nil && cfg.Proxy != proxy.None {
		password, _ := address.User.Password()
		secrets.Add(password)
		cfg.Proxy = proxy.Name(address)
	} else if proxy.Check(cfg.Proxy) != nil {
		cfg.Proxy = "not an address"
	}
	fmt.Fprintf(&text, "%+v\n%s\n", cfg.Settings, strings.Join(cfg.Warnings, "\n"))
	for _, g := range cfg.Games {
		describeGame(&text, g, secrets)
	}
	return text.String()
}

func describeGame(text io.Writer, g config.Game, secrets *mask.Set) {
	fmt.Fprintf(text, "\n[games.%s]\n", g.ID)
	fmt.Fprintf(text, "protocol %q, platform %q, dir %q, hidden %v, problem %v\n", g.Protocol, g.Platform, g.Dir, g.Hidden, g.Problem)
	for _, address := range []string{g.APIURL, g.CDNURL, g.DownloadURL, g.PortraitURL} {
		if address != "" && !strings.ContainsAny(address, "@?#") {
			fmt.Fprintln(text, "address", address)
		}
	}
	describeCommand(text, g.Wrapper, secrets)
	describeCommand(text, g.Command, secrets)
	args, _ := g.Args.Split()
	secrets.Add(args...)
	for name, value := range g.Env {
		fmt.Fprintln(text, "sets", name)
		secrets.Add(value)
	}
}

// describeCommand names a command line's program, and the variables that are set before it as NAME=value.
func describeCommand(text io.Writer, line config.Words, secrets *mask.Set) {
	words, _ := line.Split()
	for len(words) > 0 && strings.Contains(words[0], "=") {
		name, value, _ := strings.Cut(words[0], "=")
		fmt.Fprintln(text, "sets", name)
		secrets.Add(value)
		words = words[1:]
	}
	if len(words) > 0 {
		fmt.Fprintf(text, "runs %q, with %d arguments\n", words[0], len(words)-1)
		secrets.Add(words[1:]...)
	}
}
