version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - exhaustive
    - forbidigo
    - gocognit
    - gocritic
    - godoclint
    - intrange
    - lll
    - modernize
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign

  settings:
    exhaustive:
      default-signifies-exhaustive: true
    forbidigo:
      forbid:
        - { pattern: '\.IsRegular$', msg: it is false for a file in OneDrive; use disk.IsFile }
        - { pattern: '^testing\.M\.Run$', msg: a copy of the test program would run the tests again; use suite.Of(m).Run }
      analyze-types: true
    gocognit:
      min-complexity: 25
    lll:
      line-length: 140
      tab-width: 4
    nolintlint:
      require-explanation: true
      require-specific: true

    # Imports run one way: cmd → gui → games → auth → internal.
    depguard:
      rules:
        fyne:
          files: ["**/auth/**", "**/games/**", "**/cmd/porthole-cli/**", "**/internal/**", "!**/gui/**", "!**/internal/dev/emptywindow/**"]
          deny:
            - { pkg: fyne.io/fyne, desc: only the window uses Fyne }
            - { pkg: porthole/gui, desc: only cmd/porthole opens the window }
        model:
          files: ["**/gui/internal/model/**", "**/gui/internal/notice/**"]
          list-mode: lax
          allow: [porthole/gui/internal/model, porthole/gui/internal/notice]
          deny:
            - { pkg: fyne.io/fyne, desc: the model has no Fyne }
            - { pkg: porthole/gui, desc: the model knows no screen }
        screens:
          files: ["**/gui/internal/**", "!**/gui/internal/model/**", "!$test"]
          deny:
            - { pkg: os, desc: &waits "a screen runs on Fyne's goroutine, so files and locks are the model's" }
            - { pkg: github.com/gofrs/flock, desc: *waits }
            - { pkg: porthole/games/catalog, desc: *waits }
            - { pkg: porthole/internal/disk, desc: *waits }
        auth:
          files: ["**/auth/**"]
          deny:
            - { pkg: porthole/games, desc: a login knows no game }
        internal:
          files: ["**/internal/**", "!$test", "!**/internal/dev/**", "!**/gui/internal/**", "!**/games/internal/**"]
          deny:
            - { pkg: porthole/auth, desc: internal packages are the bottom layer }
            - { pkg: porthole/games, desc: internal packages are the bottom layer }
        session:
          files: ["**/games/internal/**"]
          deny:
            - { pkg: porthole/games, desc: a session knows no game }
        front-ends:
          files: ["**/gui/**", "**/cmd/porthole/**", "**/cmd/porthole-cli/**", "**/games/update/**", "**/games/launch/**", "**/games/live/**", "!$test"]
          # Every package below auth and games counts as a protocol's, unless it is named here. A final $ matches the whole path.
          list-mode: lax
          allow:
            - porthole/auth/accounts$
            - porthole/auth/mmoadmin$
            - porthole/games/catalog$
            - porthole/games/internal/
            - porthole/games/launch$
            - porthole/games/live$
            - porthole/games/update$
            - porthole/games/update/internal/
          deny:
            - { pkg: porthole/auth/, desc: &neutral this package knows no protocol }
            - { pkg: porthole/games/, desc: *neutral }
        sandbox:
          files: ["**/internal/dev/sandbox/**"]
          deny:
            - { pkg: porthole/, desc: the practice servers share no code with the clients }
        shipped:
          files: ["!$test", "!**/cmd/porthole-sandbox/**", "!**/internal/dev/**"]
          deny:
            - { pkg: porthole/internal/dev, desc: the shipped programs contain none of it }
        keyring:
          files: ["!**/auth/accounts/**"]
          deny:
            - { pkg: github.com/zalando/go-keyring, desc: package accounts is the keyring's only user }

  exclusions:
    presets: [std-error-handling]
    rules:
      - { path: internal/dev/sandbox/, linters: [forbidigo] }
      # A scripted server has nobody to report a failed write to.
      - { path: _test\.go, linters: [errcheck], source: "w\\.Write|io\\.WriteString|io\\.Copy" }

formatters:
  enable: [gofumpt, gci]
  settings:
    gofumpt:
      module-path: porthole
    gci:
      sections: [standard, default, localmodule]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
