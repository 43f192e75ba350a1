// Package sandboxhome writes the homes of tests, benchmarks and the demo, in which no built-in game keeps its real address.
//
// It stands between the sandbox and the catalog, since the sandbox may import none of the clients,
// and so cannot know which games there are.
package sandboxhome

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"porthole/games/catalog"
	"porthole/internal/config"
	"porthole/internal/dev/sandbox"
	"porthole/internal/home"
)

// Write points the home at root to the sandbox. A built-in game that has no practice server is confined.
func Write(box *sandbox.Sandbox, root string, setup sandbox.Setup) error {
	text, err := box.Config(setup)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(root, 0o700); err != nil {
		return err
	}
	configFile := home.At(root).ConfigFile
	return errors.Join(
		os.WriteFile(filepath.Join(root, sandbox.CertificateFile), sandbox.Certificate(), 0o600),
		os.WriteFile(configFile, []byte(text), 0o600),
		Confine(configFile, box.Console),
	)
}

// Confine adds an entry to a config.toml for each built-in game that it leaves out. The entry hides the game, and points it
// at server, which is any that the caller runs on loopback, so that even a command that names the game stays on this computer.
// It fails for a built-in game whose entry has no address. A file that Porthole cannot read gives no game, so it is left as it is.
func Confine(configFile, server string) error {
	cfg, err := config.Load(configFile)
	if _, isUnreadable := errors.AsType[*config.Error](err); isUnreadable {
		return nil
	}
	if err != nil {
		return err
	}
	// Without a scheme, the address suits every protocol.
	address := strings.TrimPrefix(server, "http://") + "/no-practice-server"
	var added strings.Builder
	for _, kind := range catalog.BuiltIn() {
		isListed := slices.ContainsFunc(cfg.Games, func(g config.Game) bool { return g.ID == kind.Protocol })
		entry := cfg.Game(kind.Protocol)
		switch {
		case !isListed:
			fmt.Fprintf(&added, "\n[games.%s]\nhidden = true\napi_url = %q\n", kind.Protocol, address)
		case entry.APIURL+entry.CDNURL+entry.DownloadURL+entry.PortraitURL == "":
			return fmt.Errorf("%s gives %s no address, so the game would keep its real one", configFile, kind.Protocol)
		}
	}
	if added.Len() == 0 {
		return nil
	}
	return appendTo(configFile, added.String())
}

// appendTo leaves the rest of the file as it was written, which config.EditGame would not.
func appendTo(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}
