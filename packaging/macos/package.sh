#!/bin/sh
# The steps that need a Mac: compiling the window, signing, the disk image and notarising.
# MACOS_IDENTITY names a Developer ID to sign with, and MACOS_NOTARY_PROFILE the credentials
# that "xcrun notarytool store-credentials" has stored.
. packaging/common.sh
[ "$(uname -s)" = Darwin ] || {
	echo "The macOS window needs Apple's SDK: run this on a Mac. make test-packages checks the rest of the bundle here." >&2
	exit 1
}
# What a later Go builds would not start on the oldest macOS that Info.plist admits.
case $(go env GOVERSION) in
go1.26*) ;;
*)
	echo "Go 1.27 and later drop macOS 12. Set GOTOOLCHAIN=$(sed -n 's/^toolchain //p' go.mod), or raise the least macOS in packaging/macos." >&2
	exit 1
	;;
esac
app=$WORK/image/$NAME.app
dmg=$DIST/porthole-$VERSION-macos.dmg

for arch in amd64 arm64; do
	(export GOARCH=$arch CGO_ENABLED=1 MACOSX_DEPLOYMENT_TARGET=12.0; release "$WORK/window-$arch" ./cmd/porthole)
done
sh packaging/macos/bundle.sh "$WORK/image" "$WORK"/window-*

# Apple's processors run nothing unsigned, so without an identity it is signed ad hoc.
sign() { codesign --force --options runtime ${MACOS_IDENTITY:+--timestamp} --sign "${MACOS_IDENTITY:--}" "$1"; }
sign "$app/Contents/MacOS/porthole-cli"
sign "$app"
ln -s /Applications "$WORK/image/Applications"
mkdir -p "$DIST"
# hdiutil fails now and then with "Resource busy", while macOS scans the new files.
tries=1
until hdiutil create -volname "$NAME" -srcfolder "$WORK/image" -format UDZO -ov "$dmg"; do
	[ $tries -lt 5 ] || exit 1
	tries=$((tries + 1))
	sleep 10
done
if [ -n "${MACOS_IDENTITY:-}" ]; then
	sign "$dmg"
	xcrun notarytool submit "$dmg" --keychain-profile "${MACOS_NOTARY_PROFILE:?}" --wait
	xcrun stapler staple "$dmg"
fi
checksums
