#!/bin/sh
# Usage: test-wine.sh GO-TEST-ARGUMENT...
# Runs tests as Windows programs, in a Wine prefix that is thrown away afterwards.
set -eu
WINEPREFIX=$(mktemp -d)
export WINEPREFIX
trap 'wineserver --kill || true; wineserver --wait; rm -rf "$WINEPREFIX"' EXIT
wine=$PWD/scripts/wine.sh

# Wine's services are started here and kept, or they would hold each test's output open.
sh "$wine" cmd /c exit >/dev/null 2>&1
wineserver --wait
wineserver --persistent
sh "$wine" cmd /c exit >/dev/null 2>&1
GOOS=windows go test -exec "sh '$wine'" "$@"
