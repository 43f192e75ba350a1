// Package soak sizes and seeds the random tests: a quick share by default, all of it under "make soak".
package soak

import (
	"os"
	"strconv"
	"testing"
)

// Size returns quick, or long when the variable SOAK is set.
func Size(quick, long int) int {
	if os.Getenv("SOAK") != "" {
		return long
	}
	return quick
}

// Seed returns the number in the variable SEED, or 1.
func Seed(t *testing.T) uint64 {
	t.Helper()
	seed, err := strconv.ParseUint(os.Getenv("SEED"), 10, 64)
	if err != nil {
		seed = 1
	}
	t.Logf("SEED=%d", seed)
	return seed
}
