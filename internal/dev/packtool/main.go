// Packtool does the steps of packaging that would otherwise need a different program on each system.
//
//	packtool icon SOURCE.png OUTPUT.ico | OUTPUT.icns
//	packtool icon SOURCE.png OUTPUT.png SIZE
//	packtool list OUTPUT FOLDER NOTES-FILE PAGE DOWNLOAD-ADDRESS
//	packtool channel LIST-ADDRESS PUBLIC-KEY
//	packtool notices GOOS OUTPUT
//	packtool universal OUTPUT MACH-O...
package main

import (
	"errors"
	"fmt"
	"os"

	"porthole/internal/release"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "packaging:", err)
		os.Exit(1)
	}
}

func run(args []string) (err error) {
	if len(args) < 3 {
		return errors.New("too few arguments: see go doc")
	}
	var data []byte
	output, mode := args[2], os.FileMode(0o644)
	switch args[0] {
	case "icon":
		data, err = icon(args[1], output, args[len(args)-1])
	case "channel":
		return release.Channel{Address: args[1], PublicKey: args[2]}.Validate()
	case "list":
		output = args[1]
		data, err = releaseList(args[2:])
	case "notices":
		data, err = notices(args[1])
	case "universal":
		output = args[1]
		mode = 0o755
		data, err = universal(args[2:])
	default:
		err = fmt.Errorf("unknown step %q", args[0])
	}
	if err != nil {
		return err
	}
	return os.WriteFile(output, data, mode)
}
