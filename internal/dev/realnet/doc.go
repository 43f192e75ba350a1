// Package realnet tests the real CLI against Debian's nginx and squid on loopback. Its tests are
// slow, and need the build tag realnet: run them with make test-real.
package realnet
