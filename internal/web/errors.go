package web

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"syscall"

	"porthole/internal/plain"
)

var (
	errSilent  = errors.New("silent")
	errTooSlow = errors.New("too slow")
)

// Windows numbers its socket errors apart from package syscall's portable names.
const (
	wsaAborted = syscall.Errno(10053)
	wsaReset   = syscall.Errno(10054)
	wsaRefused = syscall.Errno(10061)
)

// NetworkError is a failure to reach a server, or to hear its whole answer.
type NetworkError struct {
	message string
	cause   error
}

func (e *NetworkError) Error() string { return e.message }
func (e *NetworkError) Unwrap() error { return e.cause }

// Explain words a failed exchange with host. The player's own cancelling stays context.Canceled.
func Explain(ctx context.Context, host string, err error) error {
	if ctx.Err() != nil {
		if err = context.Cause(ctx); errors.Is(err, context.Canceled) {
			return err
		}
	}
	var (
		dns         *net.DNSError
		certificate *tls.CertificateVerificationError
		notTLS      tls.RecordHeaderError
		network     net.Error
		format      string
	)
	switch {
	case errors.As(err, &dns):
		format = "could not find %s. Check the address and your internet connection, then try again"
	case errors.Is(err, errSilent), errors.As(err, &network) && network.Timeout():
		format = "the server at %s did not answer in time. Check your internet connection, then try again"
	case errors.Is(err, errTooSlow):
		format = "the server at %s is answering too slowly. Try again later"
	case errors.Is(err, syscall.ECONNREFUSED), errors.Is(err, wsaRefused):
		format = "could not reach %s: the connection was refused. The server may be down, so try again later"
	case errors.As(err, &certificate):
		format = "the certificate of %s is not trusted (" + literal(certificate.Err) + "). " +
			"Check this computer's date. For a self-hosted server, name its certificate in ca_file"
	case errors.As(err, &notTLS):
		format = "the server at %s does not speak TLS. Check its address and port"
	case IsDropped(err):
		format = "the connection to %s was cut off before the reply was complete. Try again"
	default:
		format = "could not reach %s (" + literal(err) + "). Check your internet connection, then try again"
	}
	return &NetworkError{fmt.Sprintf(format, host), err}
}

func literal(err error) string { return strings.ReplaceAll(plain.Line(err.Error()), "%", "%%") }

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
