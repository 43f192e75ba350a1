package e2e

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"porthole/internal/dev/sandbox"
	"porthole/internal/procs"
)

// A windowProcess is a Porthole that may never show its window.
type windowProcess struct {
	*exec.Cmd

	rig *rig
	// ended is closed once it has ended, and so has every process that shares its output.
	ended chan struct{}
}

func (r *rig) startWindow(variables ...string) windowProcess {
	r.Helper()
	p := windowProcess{Cmd: r.desk.Command(filepath.Join(bin, "porthole")), rig: r, ended: make(chan struct{})}
	p.Env = append(p.Env, variables...)
	p.Stdout, p.Stderr = &r.output, &r.output
	r.must(p.Start())
	go func() {
		defer close(p.ended)
		_ = p.Wait()
	}()
	r.Cleanup(func() {
		_ = p.Process.Kill()
		<-p.ended
	})
	return p
}

func (p windowProcess) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// awaitStatus returns the exit status as a shell gives it, which is 128 more than the number of a signal.
func (p windowProcess) awaitStatus() int {
	p.rig.Helper()
	p.rig.await("Porthole to end", p.hasEnded)
	if status := p.ProcessState.Sys().(syscall.WaitStatus); status.Signaled() {
		return 128 + int(status.Signal())
	}
	return p.ProcessState.ExitCode()
}

// catchMessageBoxes puts a stand-in for zenity on the desktop, and returns the file in which that writes its arguments.
func (r *rig) catchMessageBoxes() (boxes string) {
	dir := r.TempDir()
	r.must(os.WriteFile(filepath.Join(dir, "zenity"), []byte("#!/bin/sh\necho \"$*\" >>\"$0.boxes\"\n"), 0o755))
	r.desk.Env = append(r.desk.Env, "PATH="+dir+":"+os.Getenv("PATH"))
	return filepath.Join(dir, "zenity.boxes")
}

func (r *rig) awaitMessageBox(boxes, want string) {
	r.Helper()
	var text []byte
	r.await("a message box", func() bool {
		text, _ = os.ReadFile(boxes)
		return len(text) > 0
	})
	if !strings.Contains(string(text), want) || strings.Contains(string(text), "goroutine") || strings.Count(string(text), "--error") != 1 {
		r.Errorf("want one box with %q, got: %s", want, text)
	}
	r.must(os.Remove(boxes))
}

// checkNoMessageBox looks at the output, which a box's words reach first, and which is whole once a windowProcess has ended.
func (r *rig) checkNoMessageBox() {
	r.Helper()
	if strings.Contains(r.output.String(), "The log is") {
		r.Error("there was a message box")
	}
}

// startStuckBeforeTheWindow starts Porthole on a display that never answers, and returns when it is waiting for that.
func (r *rig) startStuckBeforeTheWindow() windowProcess {
	r.Helper()
	display, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	r.must(err)
	defer display.Close()
	const portOfDisplayZero = 6000
	p := r.startWindow(fmt.Sprintf("DISPLAY=127.0.0.1:%d", display.Addr().(*net.TCPAddr).Port-portOfDisplayZero))
	r.must(display.SetDeadline(time.Now().Add(time.Minute)))
	connection, err := display.Accept()
	r.must(err)
	r.Cleanup(func() { _ = connection.Close() })
	return p
}

// startStuckWithAnEmptyWindow gives Porthole a pipe as the settings of the fonts, which it reads before it fills the window.
func (r *rig) startStuckWithAnEmptyWindow() windowProcess {
	r.Helper()
	pipe := filepath.Join(r.TempDir(), "fonts.conf")
	r.must(syscall.Mkfifo(pipe, 0o600))
	p := r.startWindow("FONTCONFIG_FILE=" + pipe)
	r.must(r.desk.Focus("Porthole"))
	return p
}

func TestAnEndBeforeTheWindowIsFilled(t *testing.T) {
	t.Parallel()
	moments := map[string]func(*rig) windowProcess{
		"no window": (*rig).startStuckBeforeTheWindow,
		"empty":     (*rig).startStuckWithAnEmptyWindow,
	}
	for moment, start := range moments {
		t.Run(moment+", by a crash", func(t *testing.T) {
			r := newRig(t, sandbox.Setup{})
			boxes := r.catchMessageBoxes()
			p := start(r)
			r.must(p.Process.Signal(syscall.SIGABRT))
			if status := p.awaitStatus(); status != 2 {
				t.Errorf("status %d", status)
			}
			report := filepath.Join(r.home.Logs, "crash.txt")
			r.awaitMessageBox(boxes, report)
			if text, _ := os.ReadFile(report); !strings.Contains(string(text), "goroutine") {
				t.Errorf("the report is %.200q", text)
			}
			r.window()
			r.await("the next start to know of it", func() bool {
				log, _ := os.ReadFile(filepath.Join(r.home.Logs, "porthole.log"))
				return strings.Contains(string(log), "the last run crashed")
			})
		})
		for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP} {
			t.Run(moment+", "+signal.String(), func(t *testing.T) {
				r := newRig(t, sandbox.Setup{})
				r.catchMessageBoxes()
				p := start(r)
				r.must(p.Process.Signal(signal))
				if status := p.awaitStatus(); status != 128+int(signal) {
					t.Errorf("status %d", status)
				}
				r.checkNoMessageBox()
			})
		}
	}
}

// faultyDriver is a graphics driver that does FAULT when it is first asked to draw.
const faultyDriver = `
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static void *writeToNowhere(void *nowhere) { *(volatile int *)nowhere = 1; return 0; }
static void onItsOwnThread(void) { pthread_t thread; pthread_create(&thread, 0, writeToNowhere, 0); pthread_join(thread, 0); }
static void draw(void) { FAULT; }

void *glXGetProcAddress(const char *name) {
	void *(*real)(const char *) = dlsym(RTLD_NEXT, "glXGetProcAddress");
	return strcmp(name, "glDrawArrays") == 0 ? (void *)draw : real(name);
}`

func TestAFaultInTheGraphicsDriverAtTheFirstPaintGetsAMessageBox(t *testing.T) {
	t.Parallel()
	for fault, wantStatus := range map[string]int{"writeToNowhere(0)": 2, "onItsOwnThread()": 128 + int(syscall.SIGSEGV), "exit(7)": 7} {
		t.Run(fault, func(t *testing.T) {
			r := newRig(t, sandbox.Setup{})
			driver := filepath.Join(t.TempDir(), "driver.so")
			compile := exec.Command("gcc", "-shared", "-fPIC", "-DFAULT="+fault, "-o", driver, "-x", "c", "-")
			compile.Stdin = strings.NewReader(faultyDriver)
			r.must(compile.Run())
			boxes := r.catchMessageBoxes()
			if status := r.startWindow("LD_PRELOAD=" + driver).awaitStatus(); status != wantStatus {
				t.Errorf("status %d, want %d", status, wantStatus)
			}
			r.awaitMessageBox(boxes, "porthole.log")
		})
	}
}

func TestOnceTheWindowIsUpNothingRunsBesideIt(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	r.catchMessageBoxes()
	p := r.startWindow()
	r.awaitLog("window open")
	r.await("its children to end", func() bool { return len(procs.Family(p.Process.Pid)) == 0 })
	r.must(p.Process.Signal(syscall.SIGABRT))
	p.awaitStatus()
	r.checkNoMessageBox()
}

func TestWaylandWithoutXWaylandIsToldToInstallIt(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	boxes := r.catchMessageBoxes()
	for _, display := range []string{"", ":9876"} {
		if status := r.startWindow("WAYLAND_DISPLAY=wayland-0", "DISPLAY="+display).awaitStatus(); status != 1 {
			t.Errorf("DISPLAY=%s: status %d", display, status)
		}
		r.awaitMessageBox(boxes, "Install XWayland")
	}
}

func TestWaylandWithNoProgramForMessageBoxesIsToldInANotification(t *testing.T) {
	t.Parallel()
	r := newRig(t, sandbox.Setup{})
	bodies := r.startNotifier("body")
	r.startWindow("WAYLAND_DISPLAY=wayland-0", "DISPLAY=", "PATH=/nowhere").awaitStatus()
	if len(bodies) != 1 || !strings.Contains(<-bodies, "Install XWayland") {
		t.Error("no notification names XWayland")
	}
}
