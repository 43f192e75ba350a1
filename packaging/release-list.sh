#!/bin/sh
# Writes latest.json for the packages in DIST, and signs it. docs/packaging.md has the variables.
# If the secret key has a password, minisign reads that from the terminal or from standard input.
. packaging/common.sh
list=$DIST/latest.json

tool list "$list" "$DIST" "${RELEASE_NOTES_FILE:?}" "${RELEASE_PAGE_URL:?}" "${RELEASE_DOWNLOAD_URL:?}" </dev/null
minisign -S -s "${RELEASE_SECRET_KEY_FILE:?}" -t "$NAME $VERSION" -m "$list"
# Keys that are not a pair would give a list that no Porthole accepts.
minisign -V -P "${RELEASE_PUBLIC_KEY:?}" -m "$list"
checksums
