# One set of tags everywhere, since each new set can compile Fyne's C code again.
# no_animations stops the text cursor from repainting an idle window. no_emoji leaves emoji to
# the system's fonts, since Fyne would parse its own, 4 MB, once for each text style.
TAGS := migrated_fynedo,no_animations,no_emoji
EXE := $(shell go env GOEXE)
NEED := sh scripts/need.sh

WITH_FYNE := ./gui/... ./cmd/porthole ./internal/e2e
NO_FYNE = $(shell go list -e ./... | grep -vE '^porthole/(gui|cmd/porthole$$|internal/e2e|internal/bench)')

# Tools are built once for each version, and shared by every checkout.
TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/porthole-tools
tool = $(TOOLS)/$(subst /,_,$(1))/$(2)$(EXE)
install-tool = test -x "$(call tool,$(1),$(2))" || GOBIN="$(TOOLS)/$(subst /,_,$(1))" go install $(1)
LINTER := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build run demo test bench lint cross icon clean

build: ## Build the three programs into bin/
	@$(NEED) build
	go build -tags $(TAGS) -o bin/ ./cmd/porthole
	CGO_ENABLED=0 go build -o bin/ ./cmd/porthole-cli ./cmd/porthole-sandbox

run: build ## Open the window
	bin/porthole

demo: build ## Open the window on practice servers; with no display, tour them in the terminal
	bin/porthole-sandbox demo .demo

test: ## Run every test
	@$(NEED) build test
	GORACE=atexit_sleep_ms=0 go test -race $(NO_FYNE)
	go test -tags $(TAGS) -count=1 -timeout 30m $(WITH_FYNE)

bench: build ## Measure speed and memory against their targets
	@$(NEED) test bench
	go build -tags $(TAGS) -o bin/bench/ ./internal/bench/empty
	go run ./internal/bench $(BENCH)

lint: ## Run gofmt, go vet and golangci-lint, on tests too
	@$(NEED) build
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "Run gofmt on: $$unformatted"; exit 1; }
	go vet -tags $(TAGS) ./...
	@$(call install-tool,$(LINTER),golangci-lint)
	"$(call tool,$(LINTER),golangci-lint)" run --build-tags $(TAGS)

cross: ## Compile and vet everything that has no Fyne for Windows and macOS
	GOOS=windows GOARCH=amd64 go vet $(NO_FYNE)
	GOOS=darwin GOARCH=arm64 go vet $(NO_FYNE)
	GOOS=windows GOARCH=amd64 go build $(NO_FYNE)
	GOOS=darwin GOARCH=arm64 go build $(NO_FYNE)

icon: ## Draw assets/icon.png from assets/icon.svg
	@$(NEED) icon
	rsvg-convert --width 256 --output assets/icon.png assets/icon.svg

clean: ## Remove what was built, and the demo's home
	rm -rf bin dist .demo
