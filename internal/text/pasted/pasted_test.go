package pasted

import (
	"strings"
	"testing"
)

func setHome(t *testing.T) {
	t.Setenv("HOME", "/home/zoë")
	t.Setenv("USERPROFILE", "/home/zoë")
}

func TestPath(t *testing.T) {
	setHome(t)
	t.Setenv("DISK", "/mnt/big disk")
	t.Setenv("ProgramFiles(x86)", `C:\Old`)
	t.Setenv("LOCALAPPDATA", "")
	for _, c := range []struct{ system, typed, want string }{
		{"linux", ` "/tmp/My Games" `, "/tmp/My Games"},
		{"linux", "'/tmp/My Games'", "/tmp/My Games"},
		{"darwin", "“/tmp/My Games”", "/tmp/My Games"},
		{"darwin", `/tmp/My\ Games\ \(old\)`, "/tmp/My Games (old)"},
		{"linux", "file:///tmp/My%20Games", "/tmp/My Games"},
		{"linux", "$HOME/Games", "/home/zoë/Games"},
		{"linux", `"~/Games"`, "/home/zoë/Games"},
		{"linux", `~\Games\ttr`, "/home/zoë/Games/ttr"},
		{"linux", "${DISK}2/$DISK", "/mnt/big disk2//mnt/big disk"},
		{"linux", `%DISK%\Games`, "/mnt/big disk/Games"},
		{"linux", "/tmp/Ca$h/100% fun/O'Neil/~x", "/tmp/Ca$h/100% fun/O'Neil/~x"},
		{"linux", "file://localhost/tmp/g", "/tmp/g"},
		{"linux", `"/tmp/My Games`, "/tmp/My Games"},
		{"linux", "~alice/Games", "error: has ~alice, which"},
		{"linux", "${DISK:-/tmp}/g", "error: has ${, which"},
		{"linux", "$(pwd)/g", "error: has $(, which"},
		{"linux", "D:Games", "error: is D:Games, which is a Windows path"},
		{"linux", `"$HOME"/Games`, "/home/zoë/Games"},
		{"darwin", "/home/nobody-here/Games", "error: is /home/nobody-here/Games, which is a Linux path"},
		{"linux", "games/ttr", "games/ttr"},
		{"linux", `%LOCALAPPDATA%\Games`, "error: names %LOCALAPPDATA%, but"},
		{"linux", "/media/$NOT_SET/Games", "error: names $NOT_SET, but"},
		{"linux", `"D:\Games"`, `error: is D:\Games, which is a Windows path`},
		{"darwin", `\\nas\games`, `error: is \\nas\games, which is a Windows path`},
		{"windows", "\u202a\"D:\\My Games\"", `D:\My Games`},
		{"windows", `%ProgramFiles(x86)%\TLOPO`, `C:\Old\TLOPO`},
		{"windows", `$env:DISK\TLOPO`, `/mnt/big disk\TLOPO`},
		{"windows", "file:///D:/My%20Games", "D:/My Games"},
		{"windows", `\\nas\d$\games`, `\\nas\d$\games`},
		{"windows", "/home/zoe/Games", "error: is /home/zoe/Games, which is a Linux or Mac path"},
	} {
		got, err := pathOn(c.system, c.typed)
		if err != nil && !strings.HasPrefix("error: "+err.Error(), c.want) || err == nil && got != c.want {
			t.Errorf("%s on %s: got %q, %v", c.typed, c.system, got, err)
		}
	}
}

func TestOnlyALeadingHomeIsExpandedInAValue(t *testing.T) {
	setHome(t)
	for value, want := range map[string]string{
		"~": "/home/zoë", "~/p//": "/home/zoë/p//", "$HOME/p": "/home/zoë/p", "${HOME}/a:~/b": "/home/zoë/a:~/b",
		"~zoe/p": "", "a~/p": "", "$HOMEWORK": "", "x/$HOME": "", "$PATH": "", `"~/p"`: "", "100%": "",
	} {
		if got := WithHome(value); got != want && (want != "" || got != value) {
			t.Errorf("%s became %s", value, got)
		}
	}
}
