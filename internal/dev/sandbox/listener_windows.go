package sandbox

import (
	"net"
	"syscall"
)

// takeListenerFromWine sets an option on a listener, which changes nothing on Windows. Wine leaves a socket
// in its server until the program does such a thing, and until then it cannot say who owns the port.
func takeListenerFromWine(listener net.Listener) {
	raw, err := listener.(*net.TCPListener).SyscallConn()
	if err != nil {
		return
	}
	_ = raw.Control(func(socket uintptr) {
		_ = syscall.SetsockoptInt(syscall.Handle(socket), syscall.SOL_SOCKET, syscall.SO_KEEPALIVE, 1)
	})
}
