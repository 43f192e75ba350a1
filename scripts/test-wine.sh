#!/bin/sh
# Usage: test-wine.sh PACKAGE...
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

# Wine 8 lacks the newer way to delete a file, and says so in words that Go does not know, which
# fails every os.RemoveAll. Each package's tests get a file that turns on Go's older way.
GOOS=windows go list -f '{{if or .TestGoFiles .XTestGoFiles}}{{.Name}} {{.Dir}}{{end}}' "$@" | while read -r name dir; do
	cat >"$WINEPREFIX/$name.go" <<-EOF
		package $name
		import _ "unsafe"
		//go:linkname deleteTheOlderWay internal/syscall/windows.TestDeleteatFallback
		var deleteTheOlderWay bool
		func init() { deleteTheOlderWay = true }
	EOF
	printf '"%s/wine_test.go": "%s"\n' "$dir" "$WINEPREFIX/$name.go"
done | paste -sd, | sed 's/.*/{"Replace": {&}}/' >"$WINEPREFIX/overlay.json"

# shellcheck disable=SC2046 # the packages are meant to split
GOOS=windows go test -count=1 -vet=off -overlay "$WINEPREFIX/overlay.json" -ldflags=-checklinkname=0 -exec "sh '$wine'" \
	$(GOOS=windows go list -f '{{if or .TestGoFiles .XTestGoFiles}}{{.ImportPath}}{{end}}' "$@")
