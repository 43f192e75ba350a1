package web

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"syscall"

	"porthole/internal/fault"
	"porthole/internal/text/plain"
	"porthole/internal/web/proxy"
)

var (
	errSilent  = errors.New("silent")
	errTooSlow = errors.New("too slow")
)

// Windows has its own numbers for socket errors, which do not match package syscall's ECONNRESET and the like.
const (
	wsaAborted = syscall.Errno(10053)
	wsaReset   = syscall.Errno(10054)
	wsaRefused = syscall.Errno(10061)
)

// NetworkError is a failure to reach a server, or to hear its whole answer.
type NetworkError struct {
	message string
	cause   error
	// lasting says that waiting will not help.
	lasting     bool
	proxysFault bool
	kind        fault.Kind
}

func (e *NetworkError) Error() string { return e.message }
func (e *NetworkError) Unwrap() error { return e.cause }

// Fault implements fault.Error.
func (e *NetworkError) Fault() fault.Kind { return e.kind }

// Explain turns a failed exchange with host into an error that a player can act on. If the player
// cancelled, it returns context.Canceled.
func Explain(ctx context.Context, host string, err error) error {
	if ctx.Err() != nil {
		err = context.Cause(ctx)
		if errors.Is(err, context.Canceled) {
			return err
		}
	}
	if through := proxyOf(ctx); through != nil {
		if failure := explainProxy(through, host, err); failure != nil {
			return failure
		}
		host += " (through the proxy " + proxy.Name(through) + ")"
	}
	var (
		dns         *net.DNSError
		certificate *tls.CertificateVerificationError
		notTLS      tls.RecordHeaderError
		network     net.Error
		format      string
	)
	kind := fault.NoAnswer
	switch {
	case errors.As(err, &dns):
		kind = fault.Offline
		format = "could not find %s. Check the address and your internet connection, then try again"
	case errors.Is(err, errSilent), errors.As(err, &network) && network.Timeout():
		format = "the server at %s did not answer in time. Check your internet connection, then try again"
	case errors.Is(err, errTooSlow):
		format = "the server at %s is answering too slowly. Try again later"
	case errors.Is(err, syscall.ECONNREFUSED), errors.Is(err, wsaRefused):
		format = "could not reach %s: the connection was refused. The server may be down, so try again later"
	case errors.As(err, &certificate):
		kind = fault.Untrusted
		format = "the certificate of %s is not trusted (" + escapeForFormat(certificate.Err) + "). " +
			"Check this computer's date. For a self-hosted server, name its certificate in ca_file"
	case errors.As(err, &notTLS):
		kind = fault.WrongAddress
		format = "the server at %s does not speak TLS. Check its address and port"
	case IsDropped(err):
		format = "the connection to %s was cut off before the reply was complete. Try again"
	default:
		kind = fault.Offline
		format = "could not reach %s (" + escapeForFormat(err) + "). Check your internet connection, then try again"
	}
	lasting := certificate != nil || notTLS.Msg != ""
	return &NetworkError{message: fmt.Sprintf(format, host), cause: err, kind: kind, lasting: lasting}
}

// escapeForFormat returns an error's message in a form that can be part of a format string.
func escapeForFormat(err error) string { return strings.ReplaceAll(plain.Line(err.Error()), "%", "%%") }

// IsDropped reports whether err is a connection that was made, and then lost.
func IsDropped(err error) bool {
	for _, kind := range []error{io.EOF, io.ErrUnexpectedEOF, io.ErrClosedPipe, syscall.ECONNRESET, syscall.EPIPE, wsaReset, wsaAborted} {
		if errors.Is(err, kind) {
			return true
		}
	}
	return false
}

// MayPass reports whether err is the kind of failure that a later try might not meet.
func MayPass(err error) bool {
	_, network := errors.AsType[*NetworkError](err)
	_, reply := errors.AsType[*ReplyError](err)
	return network || reply
}

// IsOutage reports whether err is what a network or a server gives while it is down or busy for a moment.
func IsOutage(err error) bool {
	if reply, ok := errors.AsType[*ReplyError](err); ok {
		return reply.Status >= 500 || reply.Status == http.StatusTooManyRequests || reply.Status == http.StatusRequestTimeout
	}
	network, ok := errors.AsType[*NetworkError](err)
	return ok && !network.lasting
}

// IsBusy reports whether err is a server's word that it has more requests than it wants.
func IsBusy(err error) bool {
	reply, ok := errors.AsType[*ReplyError](err)
	return ok && isBusy(reply.Status)
}

// isBusy includes 503, which is what nginx's limits answer with.
func isBusy(status int) bool {
	return status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable
}
