package sandbox

import (
	"fmt"
	"os"
	"strings"
	"time"
)

// Setup says how a home is pointed at the sandbox.
type Setup struct {
	// Game is a program that calls RunGame; this one when empty.
	Game string
	// PlayFor is how long the stand-in stays.
	PlayFor time.Duration
	// ArchiveSize, if not zero, gives Toontown and Pirates files to install: six archives of that size, and a program.
	ArchiveSize int
	// DownloadLimit slows the install enough to watch it, in MB/s.
	DownloadLimit float64
	// Notes lists the practice accounts on each tab.
	Notes bool
	// ToonPace is how often the stand-in's toon moves on. With zero it stands still.
	ToonPace time.Duration
	// RealCompanionPorts gives the stand-in the ports that Toontown has, which no test may use.
	RealCompanionPorts bool
}

// CertificateFile is the file beside config.toml in which Config expects the Certificate.
const CertificateFile = "sandbox.pem"

// Config returns the text of a config.toml with an entry for each practice server. A built-in game that has
// none would keep its real address, so write a home with package sandboxhome, which adds the rest.
func (s *Sandbox) Config(setup Setup) (string, error) {
	if setup.Game == "" {
		var err error
		setup.Game, err = os.Executable()
		if err != nil {
			return "", err
		}
	}
	companionPort := realCompanionPort
	if !setup.RealCompanionPorts {
		companionPort = s.CompanionPort()
	}
	variables := fmt.Sprintf("%s = '%v', %s = '%v', %s = '%d'",
		PlayFor, setup.PlayFor, toonPace, setup.ToonPace, companionPorts, companionPort)
	var text strings.Builder
	entry := func(id string, lines ...string) {
		if setup.Notes {
			lines = append(lines, tomlPair("note", Guide(id)))
		}
		fmt.Fprintf(&text, "[games.%s]\n%s\nenv = { %s }\n\n", id, strings.Join(lines, "\n"), variables)
	}
	command := fmt.Sprintf("command = [%q, %q]", setup.Game, GameArgument)
	toontown := []string{
		tomlPair("api_url", s.Toontown+"/api"),
		tomlPair("portrait_url", s.Toontown),
		fmt.Sprint("companion_port = ", companionPort),
		command,
	}
	pirates := []string{tomlPair("api_url", s.Pirates), command}
	if setup.ArchiveSize > 0 {
		s.publishPractice(setup.Game, setup.ArchiveSize)
		// With dir given, no real install on this machine is offered, and so none is overwritten.
		toontown = append(toontown,
			tomlPair("cdn_url", s.Toontown+"/cdn"),
			tomlPair("download_url", s.Toontown+"/patches/"),
			tomlPair("dir", "games/ttr"),
		)
		pirates = append(pirates, tomlPair("download_url", s.Pirates+"/download"), tomlPair("dir", "games/tlopo"))
	}
	if setup.DownloadLimit > 0 {
		fmt.Fprintf(&text, "download_limit = %g\n\n", setup.DownloadLimit)
	}
	entry("ttr", toontown...)
	entry("tlopo", pirates...)
	entry("clash", tomlPair("api_url", s.Clash+"/api"), command)
	entry("signal", tomlPair("protocol", "signal"), tomlPair("name", "Signal"), tomlPair("api_url", s.Signal), command)
	entry("tachyon", tomlPair("protocol", "tachyon"), tomlPair("name", "Tachyon"), tomlPair("api_url", s.Tachyon), command,
		tomlPair("ca_file", CertificateFile), tomlPair("token_env", lobbyTokenVariable))
	entry("console", tomlPair("protocol", "mmo-admin"), tomlPair("name", "Practice console"), tomlPair("api_url", s.Console))
	return text.String(), nil
}

func tomlPair(key, value string) string { return fmt.Sprintf("%s = %q", key, value) }
