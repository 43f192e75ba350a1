#!/bin/sh
# Builds the installer and the portable zip, on Linux or in MSYS2.
. packaging/common.sh
[ -z "${WINDOWS_CERTIFICATE:-}" ] || WINDOWS_CERTIFICATE=$(realpath "$WINDOWS_CERTIFICATE")
app=$WORK/$NAME

legal "$app" windows
tool icon "$ICON" "$WORK/icon.ico"
for template in app.rc app.manifest installer.nsi sign.sh; do
	fill packaging/windows/$template >"$WORK/$template"
done

# Go takes resources only from beside main, so the programs are built from a copy of the source.
mkdir "$WORK/source"
tar -cf - go.mod go.sum FyneApp.toml ./*.go assets auth cmd games gui internal | tar -C "$WORK/source" -xf -
cd "$WORK"
windres=$(command -v x86_64-w64-mingw32-windres || command -v windres)
for program in porthole porthole-cli; do
	"$windres" --output-format coff app.rc source/cmd/$program/resources_windows_amd64.syso
done
(
	cd source
	export GOOS=windows GOARCH=amd64 CGO_ENABLED=0
	release "$app/porthole-cli.exe" ./cmd/porthole-cli
	export CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc
	release "$app/porthole.exe" ./cmd/porthole -H=windowsgui
)

sh sign.sh "$app"/*.exe
makensis -V2 -WX installer.nsi
sh sign.sh porthole-installer.exe
zip -qr portable.zip "$NAME"
mkdir -p "$DIST"
mv porthole-installer.exe "$DIST/porthole-$VERSION-windows-setup.exe"
mv portable.zip "$DIST/porthole-$VERSION-windows-portable.zip"
checksums
