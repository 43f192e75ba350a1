#!/bin/sh
# Usage: bundle.sh DIR WINDOW...
# Makes the app in DIR from the window's program for each processor. This runs on any system.
. packaging/common.sh
contents=$1/$NAME.app/Contents
shift

mkdir -p "$contents/MacOS"
legal "$contents/Resources" darwin
fill packaging/macos/Info.plist >"$contents/Info.plist"
tool icon "$ICON" "$contents/Resources/$NAME.icns"
for arch in amd64 arm64; do
	(export GOOS=darwin GOARCH=$arch CGO_ENABLED=0; release "$WORK/cli-$arch" ./cmd/porthole-cli)
done
tool universal "$contents/MacOS/porthole-cli" "$WORK"/cli-*
tool universal "$contents/MacOS/porthole" "$@"
