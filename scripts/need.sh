#!/bin/sh
# Usage: need.sh SET...
# Installs the system packages of each set that are missing, on Debian and Ubuntu.
# On other systems it names what to install.
set -eu

chromium=chromium
! grep -qs '^ID=ubuntu' /etc/os-release || chromium=chromium-browser

# Each line is a Debian package, then a command that succeeds where it is present.
# Where "true" stands for the command, only dpkg can tell.
packages() {
	case $1 in
	build) cat <<-EOF ;;
		gcc command -v cc
		libc6-dev true
		pkg-config command -v pkg-config
		libgl1-mesa-dev pkg-config --exists gl
		xorg-dev pkg-config --exists x11 xcursor xrandr xinerama xi xxf86vm
		libxkbcommon-dev pkg-config --exists xkbcommon
		libgl1-mesa-dri true
		EOF
	test) cat <<-EOF ;;
		bzip2 command -v bzip2
		xvfb command -v Xvfb
		xauth true
		xdotool command -v xdotool
		xclip command -v xclip
		wmctrl command -v wmctrl
		imagemagick command -v import
		x11-utils command -v xprop
		x11-xserver-utils command -v xrdb
		openbox command -v openbox
		i3-wm command -v i3
		dunst command -v dunst
		dbus command -v dbus-daemon
		gnome-keyring command -v gnome-keyring-daemon
		python3-vdf /usr/bin/python3 -c "import vdf"
		$chromium command -v chromium || command -v google-chrome || command -v chromium-browser
		EOF
	bench) echo "lbzip2 command -v lbzip2" ;;
	package-linux) cat <<-EOF ;;
		binutils command -v objdump
		desktop-file-utils command -v desktop-file-validate
		appstream command -v appstreamcli
		EOF
	package-windows) cat <<-EOF ;;
		gcc-mingw-w64-x86-64 command -v x86_64-w64-mingw32-gcc
		nsis command -v makensis
		zip command -v zip
		osslsigncode command -v osslsigncode
		EOF
	test-packages) cat <<-EOF ;;
		wine command -v wine
		wine64 true
		rpm command -v rpm
		pacman-package-manager command -v pacman
		unzip command -v unzip
		openssl command -v openssl
		icnsutils command -v icns2png
		git command -v git
		EOF
	test-real) cat <<-EOF ;;
		nginx test -x /usr/sbin/nginx
		squid test -x /usr/sbin/squid
		openssl command -v openssl
		EOF
	release-list) echo "minisign command -v minisign" ;;
	icon) echo "librsvg2-bin command -v rsvg-convert" ;;
	*) echo "need.sh: unknown set $1" >&2; exit 2 ;;
	esac
}

if [ "$(uname -s)" != Linux ]; then
	command -v cc >/dev/null || command -v gcc >/dev/null || {
		echo "Porthole needs a C compiler. macOS: xcode-select --install. Windows: MSYS2's mingw-w64-ucrt-x86_64-gcc." >&2
		exit 1
	}
	exit 0
fi

list=$(for set in "$@"; do packages "$set"; done)
missing=$(echo "$list" | while read -r package probe; do
	if [ "$probe" = true ] && command -v apt-get >/dev/null; then
		dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed'
	else
		eval "$probe" >/dev/null 2>&1
	fi || printf '%s ' "$package"
done)
[ -n "$missing" ] || exit 0

if ! command -v apt-get >/dev/null; then
	cat >&2 <<-EOF
		Install this system's packages for: $missing(these are Debian's names). To build, that is
		  Fedora: sudo dnf install gcc mesa-libGL-devel libX{cursor,randr,inerama,i,xf86vm}-devel libxkbcommon-devel
		  Arch:   sudo pacman -S base-devel mesa libx{cursor,randr,inerama,i,xf86vm,kbcommon}
	EOF
	exit 1
fi

echo "Installing missing system packages: $missing"
sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
$sudo apt-get update -qq || echo "Some package lists could not be refreshed; going on with the rest." >&2
# shellcheck disable=SC2086 # the list is meant to split
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
