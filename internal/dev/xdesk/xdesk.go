// Package xdesk is a private Linux desktop for tests and benchmarks: Xvfb, a keyboard, and a
// real Secret Service.
package xdesk

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// Desktop is a running display, and the programs started on it.
type Desktop struct {
	// Env is the environment of every program on it.
	Env []string
	// Bus is the session bus's address, once StartBus has started one.
	Bus string

	started []*exec.Cmd
}

// Start starts a display with no session bus. dir stands in for the user's home folder.
func Start(dir string) (*Desktop, error) { return StartSized(dir, 1280, 800) }

// StartSized is Start for a screen of so many pixels, at 96 to the inch.
func StartSized(dir string, width, height int) (*Desktop, error) {
	d := &Desktop{Env: []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + dir, "XDG_RUNTIME_DIR=" + dir, "LANG=en_US.UTF-8",
		"LIBGL_ALWAYS_SOFTWARE=1", "DBUS_SESSION_BUS_ADDRESS=unix:path=" + dir + "/no-bus",
	}}
	screen := fmt.Sprintf("%dx%dx24", width, height)
	number, err := d.daemon("Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-dpi", "96", "-screen", "0", screen)
	d.Env = append(d.Env, "DISPLAY=:"+number)
	return d, err
}

// StartBus starts a session bus, unless there is one.
func (d *Desktop) StartBus() error {
	if d.Bus != "" {
		return nil
	}
	address, err := d.daemon("dbus-daemon", "--session", "--nofork", "--print-address")
	if err != nil {
		return err
	}
	d.Bus = address
	d.Env = append(d.Env, "DBUS_SESSION_BUS_ADDRESS="+address)
	return nil
}

// AwaitService waits until a program has taken a name on the session bus.
func (d *Desktop) AwaitService(name string) error {
	listNames := []string{"--session", "--print-reply", "--dest=org.freedesktop.DBus", "/", "org.freedesktop.DBus.ListNames"}
	return Await(name, func() bool {
		out, _ := d.Command("dbus-send", listNames...).Output()
		return strings.Contains(string(out), name)
	})
}

// StartKeyring puts gnome-keyring on the session bus, unlocked.
func (d *Desktop) StartKeyring() error {
	if err := d.StartBus(); err != nil {
		return err
	}
	keyring := d.Command("gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	keyring.Stdin = strings.NewReader("scratch")
	if err := d.Launch(keyring); err != nil {
		return err
	}
	return d.AwaitService("org.freedesktop.secrets")
}

const windowManagerSettings = `<openbox_config>
	<placement><center>no</center></placement>
	<keyboard><keybind key="A-F4"><action name="Close"/></keybind></keyboard>
</openbox_config>`

// StartWindowManager starts one, without which no window can be minimised. It puts a window that
// asks for no place in a corner.
func (d *Desktop) StartWindowManager() error {
	if err := d.startWithSettings(windowManagerSettings, "openbox", "--startup", "echo ready", "--config-file"); err != nil {
		return err
	}
	// GLFW asks only once what the manager can do, and openbox may not say until some event has woken it.
	return Await("the window manager", func() bool {
		_ = d.Command("xprop", "-root", "-format", "WAKE", "8s", "-set", "WAKE", "up").Run()
		out, _ := d.Command("xprop", "-root", "_NET_SUPPORTED").Output()
		return strings.Contains(string(out), "_NET_WM_STATE_MAXIMIZED_VERT")
	})
}

// i3 takes a file for today's format by its first line.
const tilingSettings = `# i3 config file (v4)
default_border none
exec --no-startup-id echo ready
`

// StartTilingManager starts i3, which gives each window its size, whatever the window asks for. rules are further lines of its settings.
func (d *Desktop) StartTilingManager(rules ...string) error {
	return d.startWithSettings(tilingSettings+strings.Join(rules, "\n")+"\n", "i3", "-c")
}

// startWithSettings starts a daemon whose last argument is a file with the text.
func (d *Desktop) startWithSettings(text, name string, args ...string) error {
	settings, err := os.CreateTemp("", name)
	if err != nil {
		return err
	}
	defer os.Remove(settings.Name())
	_, err = settings.WriteString(text)
	if err = errors.Join(err, settings.Close()); err == nil {
		_, err = d.daemon(name, append(args, settings.Name())...)
	}
	return err
}

// daemon starts a program, and returns the line by which it says that it is ready.
func (d *Desktop) daemon(name string, args ...string) (string, error) {
	cmd := d.Command(name, args...)
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = d.Launch(cmd)
	}
	if err != nil {
		return "", fmt.Errorf("%w; make test installs it", err)
	}
	line, err := bufio.NewReader(out).ReadString('\n')
	return strings.TrimSpace(line), err
}

// Command returns a command for this desktop.
func (d *Desktop) Command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Env = append([]string(nil), d.Env...)
	return cmd
}

// Launch starts a command that Close will end.
func (d *Desktop) Launch(cmd *exec.Cmd) error {
	err := cmd.Start()
	if err == nil {
		d.started = append(d.started, cmd)
	}
	return err
}

// Close ends everything that was launched, the display last.
func (d *Desktop) Close() {
	for _, cmd := range slices.Backward(d.started) {
		_ = cmd.Process.Signal(os.Interrupt)
		timer := time.AfterFunc(5*time.Second, func() { _ = cmd.Process.Kill() })
		_ = cmd.Wait()
		timer.Stop()
	}
}

// Do runs xdotool, and returns what it printed.
func (d *Desktop) Do(args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "xdotool", args...)
	cmd.Env = d.Env
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("xdotool %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}

// Focus waits for a window with a title, and gives it the keyboard, as a window manager would.
func (d *Desktop) Focus(title string) error {
	// The search fails if any window goes while it is looking, as a window manager's own ones do.
	return Await("the window "+title, func() bool {
		_, err := d.Do("search", "--sync", "--onlyvisible", "--name", "^"+title+"$", "windowfocus", "--sync")
		return err == nil
	})
}

// Await waits up to a minute for something to come true.
func Await(what string, done func() bool) error {
	for end := time.Now().Add(time.Minute); !done(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(end) {
			return fmt.Errorf("gave up waiting for %s", what)
		}
	}
	return nil
}
