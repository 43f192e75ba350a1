#!/bin/sh
# Usage: package.sh packages | install | uninstall
. packaging/common.sh
ARCH=$(go env GOARCH)
top=porthole-$VERSION-linux-$ARCH
tree=$WORK/$top

stage() {
	release "$tree/bin/porthole" ./cmd/porthole
	(export CGO_ENABLED=0; release "$tree/bin/porthole-cli" ./cmd/porthole-cli)
	legal "$tree/share/doc/porthole" linux
	put() { mkdir -p "$(dirname "$tree/share/$1")" && cat >"$tree/share/$1"; }
	fill packaging/linux/app.desktop | put "applications/$ID.desktop"
	fill packaging/linux/app.metainfo.xml | put "metainfo/$ID.metainfo.xml"
	"$tree/bin/porthole-cli" completion bash | put bash-completion/completions/porthole-cli
	"$tree/bin/porthole-cli" completion zsh | put zsh/site-functions/_porthole-cli
	"$tree/bin/porthole-cli" completion fish | put fish/vendor_completions.d/porthole-cli.fish
	for size in 32 48 64 128 256; do
		tool icon "$ICON" "$WORK/icon.png" $size
		put "icons/hicolor/${size}x$size/apps/$ID.png" <"$WORK/icon.png"
	done
}

packages() {
	desktop-file-validate "$tree/share/applications/$ID.desktop"
	appstreamcli validate --no-net "$tree/share/metainfo/$ID.metainfo.xml"
	mkdir -p "$DIST"
	tar -C "$WORK" --owner=0 --group=0 --numeric-owner -czf "$DIST/$top.tar.gz" "$top"

	GLIBC=$(objdump -T "$tree/bin/porthole" | sed -n 's/.*GLIBC_\([0-9.]*\).*/\1/p' | sort -V | tail -n 1)
	export ARCH GLIBC
	fill packaging/linux/nfpm.yaml >"$WORK/nfpm.yaml"
	(cd "$tree" && find bin share -type f | sort) | sed "s|.*|  - { src: '$tree/&', dst: '/usr/&' }|" >>"$WORK/nfpm.yaml"
	for format in deb rpm archlinux; do
		"${NFPM:?}" package --config "$WORK/nfpm.yaml" --packager $format --target "$DIST/"
	done
	checksums
}

mkdir -p "$tree"
fill packaging/linux/install.sh >"$tree/install.sh"
chmod +x "$tree/install.sh"
case $1 in
packages) stage; packages ;;
install) stage; "$tree/install.sh" ;;
uninstall) "$tree/install.sh" --uninstall ;;
esac
