// Porthole-sandbox runs the practice servers, and is the stand-in game. It is never shipped.
//
//	porthole-sandbox demo DIR    shows Porthole on the practice servers, with DIR as its home
//	porthole-sandbox serve DIR   points the home DIR at the servers, and runs them until Ctrl-C
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"porthole/internal/dev/sandbox"
	"porthole/internal/dev/sandboxhome"
)

func main() {
	sandbox.RunGame()
	setup := sandbox.Setup{Notes: true, ArchiveSize: 6e6}
	flag.Float64Var(&setup.DownloadLimit, "download-limit", 6, "in MB/s; 0 for none")
	flag.DurationVar(&setup.PlayFor, "play-for", 5*time.Minute, "how long the stand-in game stays")
	flag.DurationVar(&setup.ToonPace, "toon-pace", 15*time.Second, "how often the stand-in's toon moves on; 0 for never")
	flag.BoolVar(&setup.RealCompanionPorts, "real-companion-ports", true, "offer the stand-in's toon on the ports that Toontown uses")
	port := flag.Int("port", 28470, "the first of the ports to use, one for each server, where they are free; 0 for any")
	closed := flag.Duration("closed-for", 0, "how long the status feeds say that the games are closed")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: porthole-sandbox [flags] demo|serve DIR")
		flag.PrintDefaults()
	}
	flag.Parse()
	var mode func(context.Context, *sandbox.Sandbox, string, sandbox.Setup) error
	switch flag.Arg(0) {
	case "demo":
		mode = demo
	case "serve":
		mode = serve
	}
	if mode == nil || flag.NArg() != 2 {
		flag.Usage()
		os.Exit(2)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	box := sandbox.StartAt(*port)
	box.SetOptions(optionsAfter(0, *closed))
	go passTime(box, *closed)
	root, err := filepath.Abs(flag.Arg(1))
	if err == nil {
		err = mode(ctx, box, root, setup)
	}
	stop()
	box.Close()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// passTime changes the feeds as time goes by, for as long as the program runs.
func passTime(box *sandbox.Sandbox, closedFor time.Duration) {
	began := time.Now()
	for range time.Tick(time.Second) {
		box.SetOptions(optionsAfter(time.Since(began), closedFor))
	}
}

// optionsAfter has an invasion of Yesmen that lasts 20 minutes, and then begins again.
func optionsAfter(elapsed, closedFor time.Duration) sandbox.Options {
	const invasionTime = 20 * time.Minute
	share := float64(elapsed%invasionTime) / float64(invasionTime)
	return sandbox.Options{Closed: elapsed < closedFor, Yesmen: 1 + int(share*(sandbox.YesmenInAll-1))}
}

func serve(ctx context.Context, box *sandbox.Sandbox, root string, setup sandbox.Setup) error {
	if err := sandboxhome.Write(box, root, setup); err != nil {
		return err
	}
	fmt.Printf("The practice servers are up. Use them with PORTHOLE_HOME=%s\n", root)
	<-ctx.Done()
	return nil
}
