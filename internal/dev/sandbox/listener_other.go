//go:build !windows

package sandbox

import "net"

func takeListenerFromWine(net.Listener) {}
