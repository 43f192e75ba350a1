name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, shell: bash, check: bash .ci/run }
          - { os: macos-latest, shell: bash, check: make test }
          - { os: windows-latest, shell: "msys2 {0}", check: make test }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: ${{ matrix.shell }}
    steps:
      - uses: actions/checkout@v6
        with:
          # make lint compares the exported Go names with those of the released commits.
          fetch-depth: 0
      - uses: actions/setup-go@v6
        with:
          # This takes the toolchain that go.mod names. A later Go would drop macOS 12.
          go-version-file: go.mod
      - if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          path-type: inherit
          install: make mingw-w64-ucrt-x86_64-gcc
      - name: Allow the user namespaces in which the tests mount small disks
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: ${{ matrix.check }}

  package:
    if: github.ref_type == 'tag'
    needs: test
    strategy:
      matrix:
        system: [linux, windows]
    runs-on: ubuntu-latest
    # The container decides which C library the Linux packages need, so a newer runner changes nothing.
    # It is also the system on which make test-packages builds the Windows installer.
    container: debian:12
    timeout-minutes: 60
    env:
      RELEASE_PUBLIC_KEY: ${{ secrets.RELEASE_PUBLIC_KEY }}
      RELEASE_LIST_URL: ${{ secrets.RELEASE_PUBLIC_KEY && format('{0}/{1}/releases/latest/download/latest.json', github.server_url, github.repository) || '' }}
    steps:
      - name: Install what the checkout and make need
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates git make
          # The workspace belongs to the runner's user, and go build fails where git refuses to read it.
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v6
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
          cache: false
      - name: Prepare to sign, if there is a way to
        if: matrix.system == 'windows'
        env:
          CERTIFICATE: ${{ secrets.WINDOWS_CERTIFICATE }}
          SETUP: ${{ vars.WINDOWS_SIGN_SETUP }}
        run: |
          sh -ec "$SETUP"
          [ -n "$CERTIFICATE" ] || exit 0
          echo "$CERTIFICATE" | base64 --decode >"$RUNNER_TEMP/signing.p12"
          echo "WINDOWS_CERTIFICATE=$RUNNER_TEMP/signing.p12" >>"$GITHUB_ENV"
      - run: make package-${{ matrix.system }}
        env:
          WINDOWS_SIGN_COMMAND: ${{ secrets.WINDOWS_SIGN_COMMAND }}
          WINDOWS_CERTIFICATE_PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
          WINDOWS_TIMESTAMP_URL: ${{ vars.WINDOWS_TIMESTAMP_URL }}
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.system }}
          path: dist/porthole*
          if-no-files-found: error

  package-macos:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: macos-latest
    timeout-minutes: 90
    env:
      RELEASE_PUBLIC_KEY: ${{ secrets.RELEASE_PUBLIC_KEY }}
      RELEASE_LIST_URL: ${{ secrets.RELEASE_PUBLIC_KEY && format('{0}/{1}/releases/latest/download/latest.json', github.server_url, github.repository) || '' }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
          cache: false
      - name: Take in the signing certificate, if there is one
        env:
          CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE }}
          PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
          APPLE_TEAM: ${{ secrets.APPLE_TEAM_ID }}
        run: |
          [ -n "$CERTIFICATE" ] || exit 0
          echo "$CERTIFICATE" | base64 --decode >"$RUNNER_TEMP/signing.p12"
          security create-keychain -p "" signing.keychain
          security default-keychain -s signing.keychain
          # codesign looks for an identity only in the keychains of this list.
          security list-keychains -d user -s signing.keychain login.keychain
          security set-keychain-settings signing.keychain
          security unlock-keychain -p "" signing.keychain
          security import "$RUNNER_TEMP/signing.p12" -k signing.keychain -P "$PASSWORD" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -s -k "" signing.keychain
          xcrun notarytool store-credentials porthole --apple-id "$APPLE_ID" --password "$APPLE_PASSWORD" --team-id "$APPLE_TEAM"
          printf 'MACOS_IDENTITY=Developer ID Application\nMACOS_NOTARY_PROFILE=porthole\n' >>"$GITHUB_ENV"
      - run: make package-macos
      - uses: actions/upload-artifact@v6
        with:
          name: macos
          path: dist/porthole*
          if-no-files-found: error

  release:
    needs: [package, package-macos]
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
          cache: false
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - name: Check the tag, and take the notes from it
        run: |
          grep -qx "Version = \"${GITHUB_REF_NAME#v}\"" FyneApp.toml || { echo "The tag is not FyneApp.toml's version."; exit 1; }
          # The checkout may have put a tag without a message in the place of the real one.
          git fetch --force --depth=1 origin "$GITHUB_REF:$GITHUB_REF"
          git tag --list --format='%(contents:subject)%0a%0a%(contents:body)' "$GITHUB_REF_NAME" >"$RUNNER_TEMP/notes"
          (cd dist && sha256sum porthole* >SHA256SUMS)
      - name: Sign the list of versions, if there is a key
        env:
          RELEASE_PUBLIC_KEY: ${{ secrets.RELEASE_PUBLIC_KEY }}
          SECRET_KEY: ${{ secrets.RELEASE_SECRET_KEY }}
          PASSWORD: ${{ secrets.RELEASE_SECRET_KEY_PASSWORD }}
          RELEASES: ${{ github.server_url }}/${{ github.repository }}/releases
        run: |
          [ -n "$RELEASE_PUBLIC_KEY" ] || exit 0
          sh scripts/need.sh release-list
          printf '%s\n' "$SECRET_KEY" >"$RUNNER_TEMP/release.key"
          export RELEASE_SECRET_KEY_FILE="$RUNNER_TEMP/release.key" RELEASE_NOTES_FILE="$RUNNER_TEMP/notes"
          export RELEASE_LIST_URL="$RELEASES/latest/download/latest.json"
          export RELEASE_PAGE_URL="$RELEASES/tag/$GITHUB_REF_NAME" RELEASE_DOWNLOAD_URL="$RELEASES/download/$GITHUB_REF_NAME"
          printf '%s\n' "$PASSWORD" | make release-list
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --draft --title "$GITHUB_REF_NAME" --notes-file "$RUNNER_TEMP/notes" dist/*
        env:
          GH_TOKEN: ${{ github.token }}
