name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Ubuntu on offer, so that the packages need an old C library.
          - { os: ubuntu-22.04, system: linux, shell: bash, check: bash .ci/run }
          - { os: macos-latest, system: macos, shell: bash, check: make test }
          - { os: windows-latest, system: windows, shell: "msys2 {0}", check: make test }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: ${{ matrix.shell }}
    steps:
      - uses: actions/checkout@v4
        with:
          # make lint compares the exported Go names with those of the released commits.
          fetch-depth: 0
      - uses: actions/setup-go@v5
        with:
          go-version: stable
      - if: matrix.system == 'windows'
        uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          path-type: inherit
          install: make zip
          pacboy: gcc:p nsis:p osslsigncode:p
      - run: ${{ matrix.check }}

      - name: Take in the signing certificate, if there is one
        if: github.ref_type == 'tag' && matrix.system != 'linux'
        env:
          SYSTEM: ${{ matrix.system }}
          CERTIFICATE: ${{ matrix.system == 'macos' && secrets.MACOS_CERTIFICATE || matrix.system == 'windows' && secrets.WINDOWS_CERTIFICATE || '' }}
          PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
          APPLE_TEAM: ${{ secrets.APPLE_TEAM_ID }}
        run: |
          [ -n "$CERTIFICATE" ] || exit 0
          echo "$CERTIFICATE" | base64 --decode >"$RUNNER_TEMP/signing.p12"
          if [ "$SYSTEM" = windows ]; then
            echo "WINDOWS_CERTIFICATE=$(cygpath "$RUNNER_TEMP/signing.p12")" >>"$GITHUB_ENV"
            exit 0
          fi
          security create-keychain -p "" signing.keychain
          security default-keychain -s signing.keychain
          security set-keychain-settings signing.keychain
          security unlock-keychain -p "" signing.keychain
          security import "$RUNNER_TEMP/signing.p12" -k signing.keychain -P "$PASSWORD" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -s -k "" signing.keychain
          xcrun notarytool store-credentials porthole --apple-id "$APPLE_ID" --password "$APPLE_PASSWORD" --team-id "$APPLE_TEAM"
          printf 'MACOS_IDENTITY=Developer ID Application\nMACOS_NOTARY_PROFILE=porthole\n' >>"$GITHUB_ENV"
      - if: github.ref_type == 'tag'
        run: make package-${{ matrix.system }}
        env:
          WINDOWS_CERTIFICATE_PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
          WINDOWS_TIMESTAMP_URL: ${{ vars.WINDOWS_TIMESTAMP_URL }}
      - if: github.ref_type == 'tag'
        uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: dist/porthole*

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: |
          sha256sum porthole* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes porthole* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
