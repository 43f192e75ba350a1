#!/bin/sh
# Usage: test-as-mac.sh PACKAGE...
# Runs tests on Linux with runtime.GOOS reading "darwin", which shows what a Mac's names and layouts would break.
# The system calls are still Linux's, and the tests that are written for Linux alone are left out.
set -eu
if [ "$(uname -s)" != Linux ]; then
	echo "Only Linux can run the tests as a Mac. On a Mac, make test does."
	exit 0
fi
changed=$(mktemp -d)
trap 'rm -rf "$changed"' EXIT

# The compiler is given a changed copy of each file that asks for the system, and the tree stays as it is.
{
	grep -rl --include '*.go' --exclude '*_linux_test.go' 'runtime\.GOOS' . | cut -c 3- | while read -r file; do
		mkdir -p "$changed/$(dirname "$file")"
		# The empty slice of runtime.GOOS keeps the import in use.
		sed 's/runtime\.GOOS/("darwin" + runtime.GOOS[:0])/g' "$file" >"$changed/$file"
		printf '"%s": "%s"\n' "$file" "$changed/$file"
	done
	find . -name '*_linux_test.go' | sed 's/.*/"&": ""/'
} | paste -sd, | sed 's/.*/{"Replace": {&}}/' >"$changed/overlay.json"

# go test prints a row for a package without tests, so it is not given those.
packages=$(go list -tags "$TAGS" -overlay "$changed/overlay.json" -f '{{if or .TestGoFiles .XTestGoFiles}}{{.ImportPath}}{{end}}' "$@")

# A script's [!linux] is decided inside testscript, where the changed copies do not reach.
linux_scripts=$(grep -l '^\[!linux\] skip' cmd/porthole-cli/testdata/*.txtar | xargs basename -s .txtar | paste -sd'|')

# In a PID namespace, whatever a test has started ends with the tests.
apart="unshare --pid --fork --mount-proc --kill-child"
[ "$(id -u)" = 0 ] || apart="$apart --map-current-user"
if ! $apart true 2>/dev/null; then
	echo "This system allows no PID namespace, so the tests run without one."
	apart=
fi

# The shell is the namespace's first process, and so waits for the games that tests leave behind.
# shellcheck disable=SC2086 # $apart and $packages are meant to split
timeout 20m $apart sh -c '"$@"; exit $?' sh \
	go test -tags "$TAGS" -overlay "$changed/overlay.json" -vet=off -p 3 -parallel 6 -skip "^TestScripts\$/^($linux_scripts)\$" $packages
