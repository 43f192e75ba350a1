package sandbox

import (
	"context"
	"net"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

type network interface {
	listen() net.Listener
	dial(ctx context.Context, address string) (net.Conn, error)
}

// ErrRefused is what dialling gives where nothing listens.
var ErrRefused error = &net.OpError{Op: "dial", Net: "tcp", Err: syscall.ECONNREFUSED}

type loopbackNetwork struct {
	// port is the next to try, or zero for any.
	port int
}

func (l *loopbackNetwork) listen() net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(l.port))
	if l.port > 0 {
		l.port++
	}
	if err != nil {
		listener, err = net.Listen("tcp", "127.0.0.1:0")
	}
	if err != nil {
		panic("sandbox: " + err.Error())
	}
	return listener
}

func (*loopbackNetwork) dial(ctx context.Context, address string) (net.Conn, error) {
	if !strings.HasPrefix(address, "127.0.0.1:") {
		return nil, ErrRefused
	}
	return new(net.Dialer).DialContext(ctx, "tcp", address)
}

// memoryNetwork joins the two ends with pipes. testing/synctest moves its clock only while every
// goroutine waits on something that it can see, which a socket is not.
type memoryNetwork struct {
	listeners []*pipeListener // filled before the first dial
}

func (m *memoryNetwork) listen() net.Listener {
	l := &pipeListener{
		addr:   &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 1 + len(m.listeners)},
		conns:  make(chan net.Conn),
		closed: make(chan struct{}),
	}
	m.listeners = append(m.listeners, l)
	return l
}

func (m *memoryNetwork) dial(_ context.Context, address string) (net.Conn, error) {
	for _, l := range m.listeners {
		if l.addr.String() == address {
			client, server := net.Pipe()
			select {
			case l.conns <- server:
				return client, nil
			case <-l.closed:
			}
		}
	}
	return nil, ErrRefused
}

type pipeListener struct {
	addr   net.Addr
	conns  chan net.Conn
	closed chan struct{}
	once   sync.Once
}

func (l *pipeListener) Addr() net.Addr { return l.addr }

func (l *pipeListener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.conns:
		return conn, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *pipeListener) Close() error {
	l.once.Do(func() { close(l.closed) })
	return nil
}
