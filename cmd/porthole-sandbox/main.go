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
)

func main() {
	sandbox.RunGame()
	setup := sandbox.Setup{Notes: true, ArchiveSize: 6e6}
	flag.Float64Var(&setup.DownloadLimit, "download-limit", 6, "in MB/s; 0 for none")
	flag.DurationVar(&setup.PlayFor, "play-for", time.Minute, "how long the stand-in game stays")
	port := flag.Int("port", 28470, "the first of six ports to use where they are free; 0 for any")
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
	box.SetOptions(sandbox.Options{Closed: *closed > 0})
	time.AfterFunc(*closed, func() { box.SetOptions(sandbox.Options{}) })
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

func serve(ctx context.Context, box *sandbox.Sandbox, root string, setup sandbox.Setup) error {
	if err := box.WriteHome(root, setup); err != nil {
		return err
	}
	fmt.Printf("The practice servers are up. Use them with PORTHOLE_HOME=%s\n", root)
	<-ctx.Done()
	return nil
}
