package assets

import (
	"path"
	"strings"
)

// LicenceGroup is the works in Porthole that share one licence.
type LicenceGroup struct {
	Licence string
	// Works are Go modules by their paths, and other things by name.
	Works []string
}

// Names returns the works as a short line.
func (g LicenceGroup) Names() string {
	var names []string
	for _, work := range g.Works {
		if strings.HasPrefix(work, "github.com/") {
			work = path.Join(strings.Split(work, "/")[1:3]...)
		}
		names = append(names, work)
	}
	return strings.Join(names, ", ")
}

// Licences lists what the shipped programs contain. A test holds it to the build.
func Licences() []LicenceGroup {
	return []LicenceGroup{
		{"BSD 3-Clause", []string{
			"Go", "filippo.io/age", "filippo.io/hpke", "fyne.io/fyne/v2", "github.com/fsnotify/fsnotify", "github.com/fyne-io/image",
			"github.com/fyne-io/oksvg", "github.com/go-gl/glfw/v3.3/glfw", "github.com/go-text/render", "github.com/go-text/typesetting",
			"github.com/gofrs/flock", "github.com/shirou/gopsutil/v4",
			"github.com/spf13/pflag", "github.com/srwiley/oksvg", "github.com/srwiley/rasterx",
			"golang.org/x/crypto", "golang.org/x/image", "golang.org/x/mod", "golang.org/x/net", "golang.org/x/sync",
			"golang.org/x/sys", "golang.org/x/term", "golang.org/x/text", "golang.org/x/time", "mvdan.cc/sh/v3",
		}},
		{"MIT", []string{
			"aead.dev/minisign", "github.com/BurntSushi/toml", "github.com/danieljoos/wincred", "github.com/fredbi/uri",
			"github.com/go-gl/gl", "github.com/jeandeaual/go-locale", "github.com/jsummers/gobmp", "github.com/mattn/go-ieproxy",
			"github.com/nicksnyder/go-i18n/v2", "github.com/go-ole/go-ole", "github.com/yusufpapurcu/wmi",
			"go.yaml.in/yaml/v3", "github.com/skratchdot/open-golang", "github.com/yuin/goldmark", "github.com/zalando/go-keyring",
		}},
		{"Apache 2.0", []string{
			"fyne.io/systray", "github.com/inconshreveable/mousetrap", "github.com/moby/sys/mountinfo",
			"github.com/ebitengine/purego", "github.com/rymdport/portal", "github.com/spf13/cobra",
		}},
		{"BSD 2-Clause", []string{"github.com/godbus/dbus/v5"}},
		{"ISC", []string{"github.com/nfnt/resize", "github.com/sqweek/dialog"}},
		{"zlib", []string{"GLFW"}},
		{"Their own font licences", []string{"Noto Sans", "Inter", "DejaVu Sans Mono", "Go Bold"}},
	}
}
