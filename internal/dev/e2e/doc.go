// Package e2e tests the built programs from outside, as a player meets them: the real window
// under Xvfb, a real keyring, and the sandbox on loopback. It runs on Linux.
package e2e
