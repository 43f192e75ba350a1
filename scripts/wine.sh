#!/bin/sh
# Usage: wine.sh PROGRAM [ARGUMENT]...
# Runs a Windows program in the prefix WINEPREFIX, which it prepares the first time.
set -eu
export WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" LC_ALL=C.UTF-8
dll=${WINEPREFIX:?}/drive_c/windows/system32/bcryptprimitives.dll

if [ ! -e "$dll" ]; then
	wine wineboot --init >/dev/null 2>&1
	# Wine 8 lacks the one function that Go's runtime takes its random numbers from.
	[ -e "$dll" ] || x86_64-w64-mingw32-gcc -shared -x c -o "$dll" - -ladvapi32 <<-EOF
		unsigned char SystemFunction036(void *buffer, unsigned long length);
		__declspec(dllexport) int ProcessPrng(void *buffer, unsigned long long length) { return SystemFunction036(buffer, length); }
	EOF
fi
exec wine "$@"
