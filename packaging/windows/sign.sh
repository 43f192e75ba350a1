#!/bin/sh
# Usage: sign.sh FILE...
# Signs each file in place, if there is a way to. WINDOWS_SIGN_COMMAND is a line for the shell, to which
# the file's path is added. Or else WINDOWS_CERTIFICATE names a PKCS#12 file. Its password is
# WINDOWS_CERTIFICATE_PASSWORD, and WINDOWS_TIMESTAMP_URL may name an RFC 3161 server.
set -eu
if [ -n "${WINDOWS_SIGN_COMMAND:-}" ]; then
	for file in "$@"; do
		sh -c "$WINDOWS_SIGN_COMMAND \"\$1\"" sign "$(realpath "$file")"
	done
	exit 0
fi
[ -n "${WINDOWS_CERTIFICATE:-}" ] || exit 0

# In a file, so that it is on no command line.
password=$(mktemp)
trap 'rm -f "$password"' EXIT
printf %s "${WINDOWS_CERTIFICATE_PASSWORD:-}" >"$password"
for file in "$@"; do
	osslsigncode sign -pkcs12 "$WINDOWS_CERTIFICATE" -readpass "$password" -h sha256 \
		${WINDOWS_TIMESTAMP_URL:+-ts "$WINDOWS_TIMESTAMP_URL"} -in "$file" -out "$file.signed"
	mv "$file.signed" "$file"
done
