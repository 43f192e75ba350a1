#!/bin/sh
# Usage: TAGS=BUILD_TAGS check-api.sh APIDIFF COMMIT...
# Fails if an exported Go name that a released commit had outside the internal folders is gone
# or has another signature. Each commit's API is kept beside the program APIDIFF, for the next run.
set -eu
apidiff=$1
shift

# apidiff has no flag for build tags, so they reach go through the environment.
GOFLAGS="$(go env GOFLAGS) -tags=${TAGS:?}"
export GOFLAGS
module=$(go list -m)
cache=$(dirname "$apidiff")/released/$(go env GOVERSION GOOS GOARCH | tr '\n ' '--')$TAGS
mkdir -p "$cache"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM

has_commit() {
	git cat-file -e "$1^{commit}" 2>/dev/null
}

# A shallow clone lacks the older commits.
fetch_if_missing() {
	has_commit "$1" && return
	echo "Fetching the released commit $1"
	git fetch --quiet --no-tags origin "$1" && has_commit "$1" && return
	cat >&2 <<-EOF
		The exported Go names cannot be checked: the released commit $1 is not here, and could not be fetched.
		In a shallow clone, run "git fetch --unshallow". In a GitHub workflow, give the checkout "fetch-depth: 0".
		In a copy with no history, clone the repository instead.
	EOF
	exit 1
}

# save_api COMMIT FILE writes the commit's API to the file.
save_api() {
	tree=$scratch/$1
	mkdir "$tree"
	git archive --output "$tree.tar" "$1"
	tar -x -f "$tree.tar" -C "$tree"
	(
		cd "$tree"
		# Nothing can import a package named main, yet apidiff would compare it and miss it when it moves.
		go list -f '{{if eq .Name "main"}}{{.Dir}}{{end}}' ./... >"$scratch/programs"
		while read -r folder; do
			rm "$folder"/*.go
		done <"$scratch/programs"
		"$apidiff" -m -w "$tree.api" "$module"
	)
	# Checkouts share the cache, so the file gets its name only once it is whole.
	mv "$tree.api" "$2.$$"
	mv "$2.$$" "$2"
}

# list_breaks OLD NEW prints what the new API has lost or changed.
list_breaks() {
	# apidiff succeeds whatever it finds, and names each internal package that it skips on standard error.
	"$apidiff" -m -incompatible "$1" "$2" >"$scratch/changes" 2>"$scratch/errors" || {
		cat "$scratch/errors" >&2
		exit 1
	}
	# A constant keeps its signature when its value changes, as a version number or an address must.
	sed '/^- [^ ]*: value changed from /d' "$scratch/changes"
}

for commit in "$@"; do
	if [ ! -e "$cache/$commit" ]; then
		fetch_if_missing "$commit"
		save_api "$commit" "$cache/$commit"
	fi
done

"$apidiff" -m -w "$scratch/current.api" "$module"
status=0
for commit in "$@"; do
	list_breaks "$cache/$commit" "$scratch/current.api" >"$scratch/breaks"
	if [ -s "$scratch/breaks" ]; then
		echo "These exported names were released in $commit. Restore them, and add new names beside them:" >&2
		cat "$scratch/breaks" >&2
		status=1
	fi
done
exit $status
