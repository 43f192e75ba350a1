//go:build !windows && !darwin

package proxy

// askSystem is nil where a desktop passes its settings on in the environment.
var askSystem func(server string) systemSettings
