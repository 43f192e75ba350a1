# shellcheck shell=sh disable=SC2034 # the variables are for the scripts that source this
# What the packaging scripts share. They run from the repository's root, and work in a temporary folder.
set -eu

detail() { sed -n "s/^$1 *= *\"\{0,1\}\([^\"]*\)\"\{0,1\}.*/\1/p" FyneApp.toml; }
NAME=$(detail Name) ID=$(detail ID) VERSION=$(detail Version) BUILD=$(detail Build) ICON=$(detail Icon) WEBSITE=$(detail Website)
DATE=$(git log -1 --format=%cs 2>/dev/null || date +%F)
SUMMARY="Launcher for community-run MMOs"

case ${DIST:=dist} in /*) ;; *) DIST=$PWD/$DIST ;; esac
WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT
umask 022

# fill TEMPLATE prints it with FyneApp.toml's details in their places.
fill() {
	sed -e "s|@NAME@|$NAME|g; s|@ID@|$ID|g; s|@VERSION@|$VERSION|g; s|@BUILD@|$BUILD|g; s|@DATE@|$DATE|g" \
		-e "s|@SUMMARY@|$SUMMARY|g; s|@WEBSITE@|$WEBSITE|g; s|@COMMAS@|$(echo "$VERSION.$BUILD" | tr . ,)|g" "$1"
}

tool() { go run ./internal/dev/packtool "$@"; }

# Where the programs hear of new versions. A slip here could never be mended by a later release, so it stops the packaging.
channel=
if [ -n "${RELEASE_LIST_URL:-}${RELEASE_PUBLIC_KEY:-}" ]; then
	tool channel "${RELEASE_LIST_URL:-}" "${RELEASE_PUBLIC_KEY:-}"
	channel="-X porthole/internal/release.listAddress=$RELEASE_LIST_URL -X porthole/internal/release.publicKey=$RELEASE_PUBLIC_KEY"
fi

# release OUTPUT PACKAGE [LINKER FLAG] builds a program to ship. The caller sets GOOS and the like.
release() { go build -trimpath -tags "${TAGS:?run this through make}" -ldflags "-s -w $channel ${3:-}" -o "$1" "$2"; }

# legal DIR SYSTEM writes the licence and the third-party notices.
legal() {
	mkdir -p "$1"
	cp LICENSE "$1/LICENSE.txt"
	tool notices "$2" "$1/THIRD-PARTY-NOTICES.txt"
}

checksums() (
	cd "$DIST"
	rm -f SHA256SUMS
	sum=sha256sum
	command -v $sum >/dev/null || sum="shasum -a 256"
	$sum -- * >"$WORK/sums"
	mv "$WORK/sums" SHA256SUMS
	cat SHA256SUMS
)
