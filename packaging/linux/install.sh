#!/bin/sh
# Installs @NAME@ for this user, in ~/.local. With --uninstall, removes it again and leaves
# accounts, settings and games. PREFIX and DESTDIR choose another place.
set -eu
here=$(dirname "$0")
prefix=${PREFIX:-$HOME/.local}
case $prefix in \~/*) prefix=$HOME/${prefix#??} ;; esac # not every shell expands PREFIX=~/...
root=${DESTDIR:-}$prefix

files="bin/porthole bin/porthole-cli share/applications/@ID@.desktop share/metainfo/@ID@.metainfo.xml
share/doc/porthole/LICENSE.txt share/doc/porthole/THIRD-PARTY-NOTICES.txt
share/bash-completion/completions/porthole-cli share/zsh/site-functions/_porthole-cli
share/fish/vendor_completions.d/porthole-cli.fish"
for size in 32 48 64 128 256; do
	files="$files share/icons/hicolor/${size}x$size/apps/@ID@.png"
done

case ${1:-} in
--uninstall)
	for file in $files; do rm -f "$root/$file"; done
	rmdir "$root/share/doc/porthole" 2>/dev/null || true
	echo "@NAME@ is removed from $root."
	;;
"")
	for file in $files; do
		mode=644
		[ "${file%%/*}" != bin ] || mode=755
		install -D -m $mode "$here/$file" "$root/$file"
	done
	# A desktop's PATH may lack ~/.local/bin, so the entry gets the whole path, escaped as its format asks.
	program=$(printf '%s' "$prefix/bin/porthole" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
	entry=share/applications/@ID@.desktop
	{ grep -v '^Exec=' "$here/$entry"; printf 'Exec="%s"\n' "$program"; } >"$root/$entry"
	echo "@NAME@ is installed in $root. Look for it in the applications menu."
	;;
*)
	echo "Usage: $0 [--uninstall]" >&2
	exit 2
	;;
esac
