# One set of tags everywhere, since each new set can compile Fyne's C code again.
# no_animations stops the text cursor from repainting an idle window. no_emoji leaves emoji to
# the system's fonts, since Fyne would parse its own, 4 MB, once for each text style.
TAGS := migrated_fynedo,no_animations,no_emoji
EXE := $(shell go env GOEXE)
NEED := sh scripts/need.sh

# The model and its notices have no Fyne, so they are tested under -race with the rest.
MODEL = $(shell go list -e ./gui/internal/model/... ./gui/internal/notice)
WITH_FYNE = $(filter-out $(MODEL),$(shell go list -e ./gui/...)) ./cmd/porthole ./internal/dev/e2e
NO_FYNE = $(MODEL) $(shell go list -e ./... | grep -vE '^porthole/(gui|cmd/porthole$$|internal/dev/(e2e|bench|emptywindow))')

# Tools are built once for each version, and shared by every checkout.
TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/porthole-tools
tool = $(TOOLS)/$(subst /,_,$(1))/$(2)$(EXE)
install-tool = test -x "$(call tool,$(1),$(2))" || GOBIN="$(TOOLS)/$(subst /,_,$(1))" go install $(1)
LINTER := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
ACTIONLINT := github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
NFPM := github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0
APIDIFF := golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5

# The commits whose exported Go names must keep their signatures. Add each release here, by its
# whole hash, since a shallow clone cannot fetch a commit by a short one.
RELEASED := b9958ec751ccdf9bf62ca7efd28743b1107c2901 0bc527749a693a0a95b6341cd41c8807c2f3e082 ad0a59c89432d45dfadd9556bfa20da3699a3928

PREFIX ?= /usr/local
DIST ?= dist
export TAGS DIST

.PHONY: build run demo test test-without-fyne test-with-fyne test-real soak fuzz bench lint cross screenshots pictures icon clean help
.PHONY: install uninstall package-linux package-windows package-macos release-list test-packages

build: ## Build the three programs into bin/
	@$(NEED) build
	go build -tags $(TAGS) -o bin/ ./cmd/porthole
	CGO_ENABLED=0 go build -o bin/ ./cmd/porthole-cli ./cmd/porthole-sandbox

run: build ## Open the window
	bin/porthole

demo: build ## Open the window on practice servers; with no display, tour them in the terminal
	bin/porthole-sandbox demo .demo

# These only compute, on memory that one goroutine owns. Under the race detector they would take most of the tests' time.
ONLY_COMPUTE := compress/... image/... regexp/... golang.org/x/crypto/... golang.org/x/image/... github.com/dsnet/... \
	github.com/BurntSushi/... github.com/srwiley/... github.com/fyne-io/oksvg porthole/internal/desktop/raster porthole/internal/desktop/steam/cover
RACE := -race $(foreach packages,$(ONLY_COMPUTE),-gcflags=$(packages)=-race=false)

# Most tests wait for a process or a clock, so more of them run at once than there are cores.
test: ## Run every test
	@$(NEED) build test
	@$(MAKE) --no-print-directory -j2 test-without-fyne test-with-fyne

# go test prints a row for a package without tests, so it is not given those. One that cannot be loaded is kept, and fails.
with-tests = $(shell go list -e -tags $(TAGS) -f '{{if or .TestGoFiles .XTestGoFiles .Error}}{{.ImportPath}}{{end}}' $(1))

# games takes longest, so it is named first, and the others run while it waits.
test-without-fyne:
	@GORACE=atexit_sleep_ms=0 go test $(RACE) -p 3 -parallel 6 $(call with-tests,./games $(NO_FYNE))

# The window's main has no tests, and on Windows and macOS no test builds it. So it is vetted, to show that it compiles.
test-with-fyne:
	@go test -tags $(TAGS) -count=1 -parallel 4 -timeout 30m $(call with-tests,$(WITH_FYNE))
	@go vet -tags $(TAGS) ./cmd/porthole

test-real: ## Install and play through Debian's nginx and squid on loopback; takes three minutes
	@$(NEED) test-real
	go test -tags realnet -count=1 -parallel 8 -timeout 15m ./internal/dev/realnet

soak: ## Run 10,000 cells of the fault matrix, kill 1,000 updates and 1,000 account saves, and read back 5,000 settings; SEED=N varies them
	SOAK=1 go test -count=1 -timeout 20m -v -run 'TestFaultMatrix|TestKilled|TestWhateverIsSaved' ./games ./games/update ./auth/accounts ./internal/config | \
		awk '/^ *(=== |--- PASS)/ { next } { print } /^FAIL/ { failed = 1 } END { exit failed }'

FUZZTIME ?= 3m
fuzz: ## Run each fuzz target for FUZZTIME
	grep -ro --include '*_test.go' '^func Fuzz[A-Za-z0-9]*' . | sed 's/:func / /' | while read -r file target; do \
		go test -run NONE -fuzz "^$$target$$" -fuzzminimizetime 20x -fuzztime $(FUZZTIME) "$$(dirname "$$file")" || exit; \
	done

bench: build ## Measure speed and memory against their targets
	@$(NEED) test bench
	go build -tags $(TAGS) -o bin/bench/ ./internal/dev/emptywindow
	go run ./internal/dev/bench $(BENCH)

lint: ## Run gofmt, go vet and golangci-lint, on tests too, actionlint, the check of released Go names, and stylecheck
	@$(NEED) build
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "Run gofmt on: $$unformatted"; exit 1; }
	go vet -tags $(TAGS),packages,realnet,screenshots ./...
	@$(call install-tool,$(LINTER),golangci-lint)
	"$(call tool,$(LINTER),golangci-lint)" run --build-tags $(TAGS),packages,realnet,screenshots
	@$(call install-tool,$(ACTIONLINT),actionlint)
	"$(call tool,$(ACTIONLINT),actionlint)" .github/workflows/*.yml
	@$(call install-tool,$(APIDIFF),apidiff)
	sh scripts/check-api.sh "$(call tool,$(APIDIFF),apidiff)" $(RELEASED)
	go run ./internal/dev/stylecheck .

cross: ## Compile and vet all that has no Fyne for Windows and macOS, type-check the macOS window, and run the tests with a Mac's names
	@$(NEED) build test
	go run ./internal/dev/maccheck -tags $(TAGS) ./cmd/porthole
	GOOS=windows GOARCH=amd64 go vet $(NO_FYNE)
	GOOS=darwin GOARCH=arm64 go vet $(NO_FYNE)
	GOOS=windows GOARCH=amd64 go build $(NO_FYNE)
	GOOS=darwin GOARCH=arm64 go build $(NO_FYNE)
	@sh scripts/test-as-mac.sh ./games ./gui $(NO_FYNE)

install: ## Install under DESTDIR and PREFIX, on Linux
	@$(NEED) build
	PREFIX="$(PREFIX)" DESTDIR="$(DESTDIR)" sh packaging/linux/package.sh install

uninstall: ## Remove what install put there
	PREFIX="$(PREFIX)" DESTDIR="$(DESTDIR)" sh packaging/linux/package.sh uninstall

package-linux: ## Build the .deb, the .rpm, the Arch package and the .tar.gz into dist/
	@$(NEED) build package-linux
	@$(call install-tool,$(NFPM),nfpm)
	NFPM="$(call tool,$(NFPM),nfpm)" sh packaging/linux/package.sh packages

package-windows: ## Build the installer and the .zip into dist/
	@$(NEED) package-windows
	sh packaging/windows/package.sh

package-macos: ## Build the .dmg into dist/, on a Mac
	sh packaging/macos/package.sh

release-list: ## Write and sign dist/latest.json, which tells older Portholes of the packages in dist/
	@$(NEED) release-list
	sh packaging/release-list.sh

test-packages: ## Install and play every package, and run the tests under Wine; slow, and needs root or sudo
	@$(NEED) build test package-linux package-windows release-list test-packages
	go test -tags packages -count=1 -timeout 60m -run Packages -v ./internal/dev/e2e
	sh scripts/test-wine.sh $(NO_FYNE)

SCREENSHOTS ?= dist/screenshots
screenshots: ## Save each state of the window, in light and dark and at two sizes, into dist/screenshots
	@$(NEED) build test
	SCREENSHOTS="$(abspath $(SCREENSHOTS))" go test -tags screenshots -count=1 -timeout 30m -run Screenshots ./internal/dev/e2e

pictures: ## Take the manual's pictures again, into docs/images
	@$(NEED) build test
	SCREENSHOTS="$(abspath docs/images)" go test -tags screenshots -count=1 -run PicturesOfTheManual ./internal/dev/e2e

icon: ## Draw assets/icon.png from assets/icon.svg
	@$(NEED) icon
	rsvg-convert --width 256 --output assets/icon.png assets/icon.svg

clean: ## Remove what was built, and the demo's home
	rm -rf bin dist .demo

help: ## List these targets
	@sed -n 's/^\([a-z-]*\):.* ## /\1\t/p' Makefile | expand -t 18
