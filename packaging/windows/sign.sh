#!/bin/sh
# Usage: sign.sh FILE...
# Signs each file in place if WINDOWS_CERTIFICATE names a PKCS#12 file. Its password is
# WINDOWS_CERTIFICATE_PASSWORD, and WINDOWS_TIMESTAMP_URL may name an RFC 3161 server.
set -eu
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
