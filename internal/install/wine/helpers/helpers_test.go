package helpers

import (
	"strings"
	"testing"
)

func TestHelpersEndAtTheFirstOtherProgram(t *testing.T) {
	// A | marks where the runner begins.
	for _, marked := range []string{
		"|",
		"gamemoderun |",
		"/usr/bin/gamemoderun mangohud --dlsym prime-run |",
		"gamemoderun | wine",
		"gamemoderun | my-script mangohud",
		"| my-script gamemoderun",
		"| gamemoderun.sh",
		"gamescope -W 1920 -- |",
		"gamescope --unheard-of value -- mangohud | wine",
		"gamescope -W 1920 -F fsr -f | my-script",
		"env -u NAME A=B C=/x/wine gamemoderun |",
		"env -S | my-script",
		"env -u |",
		"nice -n -5 ionice -c idle taskset -c 0-3,6 chrt -f 10 |",
		"taskset ff | 7zip",
		"switcherooctl launch -g 1 strangle 60 |",
		"systemd-inhibit --why Playing | wine64",
	} {
		before, after, _ := strings.Cut(marked, "|")
		chain := Find(strings.Fields(before + after))
		got := strings.TrimSpace(strings.Join(chain.Words, " ") + " | " + strings.Join(chain.Runner, " "))
		if got != marked {
			t.Errorf("got %q, want %q", got, marked)
		}
	}
}

func TestGamescopeIsToldWhereItsOptionsEnd(t *testing.T) {
	for wrapper, want := range map[string]string{
		"gamescope -f":             "gamescope -f -- wine",
		"gamescope -f --":          "gamescope -f -- wine",
		"gamescope -- gamemoderun": "gamescope -- gamemoderun wine",
	} {
		got := strings.Join(Find(strings.Fields(wrapper)).Before("wine"), " ")
		if got != want {
			t.Errorf("%q became %q", wrapper, got)
		}
	}
}
