package tachyon

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"time"

	"porthole/internal/clock"
	"porthole/internal/web"
)

const (
	// pingEvery keeps the connection open: the server drops one that is idle for 120 s.
	pingEvery = 30 * time.Second
	// longestReply bounds the whole wait for a reply. The server also sends frames unasked, called
	// pushes, which would otherwise keep the wait from ever timing out.
	longestReply = time.Minute
	// hangUpWait is how long the server has to hang up after a disconnect.
	hangUpWait = 500 * time.Millisecond
)

// A conn is one connection. Only its pings are sent from another goroutine.
type conn struct {
	ctx    context.Context
	host   string
	socket net.Conn
	frames *bufio.Reader
	lastID int
	// silence is how long a read may wait, and deadline is when the awaited reply must be complete.
	silence  time.Duration
	deadline time.Time

	writeMu   sync.Mutex
	stopPings func()
}

func (f Flow) connect(ctx context.Context) (*conn, error) {
	host := strings.TrimPrefix(web.Origin(f.API), "tls://")
	socket, err := f.Client.DialTLS(ctx, host)
	if err != nil {
		return nil, err
	}
	c := &conn{ctx: ctx, host: host, socket: socket}
	c.frames = bufio.NewReader(c)

	alive, stop := context.WithCancel(ctx)
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		for clock.Sleep(alive, pingEvery) == nil {
			_ = c.write(map[string]any{"cmd": "c.system.ping"}, web.Patience) // the next request finds out
		}
		_ = socket.SetReadDeadline(time.Now()) // a read in progress must notice a cancel
	}()
	c.stopPings = func() {
		stop()
		<-stopped
	}
	return c, nil
}

// close sends a disconnect and lets the server hang up first, so that this session is gone by the time the game logs in.
func (c *conn) close() {
	c.stopPings()
	if err := c.write(map[string]any{"cmd": "c.auth.disconnect"}, hangUpWait); err == nil {
		_ = c.socket.SetReadDeadline(time.Now().Add(hangUpWait))
		_, _ = io.Copy(io.Discard, c.socket)
	}
	_ = c.socket.Close()
}

func (c *conn) Read(p []byte) (int, error) {
	_ = c.socket.SetReadDeadline(time.Now().Add(min(c.silence, time.Until(c.deadline))))
	// A cancel interrupts a read by setting the deadline to now. The line above may have overwritten
	// that deadline, so the check for a cancel must come after it.
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.socket.Read(p)
}

func (c *conn) write(fields map[string]any, patience time.Duration) error {
	c.writeMu.Lock()
	defer c.writeMu.Unlock()
	_ = c.socket.SetWriteDeadline(time.Now().Add(patience))
	_, err := c.socket.Write(encodeFrame(fields))
	return err
}

// A generalError is the server's complaint about a request, as opposed to an answer to it.
type generalError struct{ message }

func (e *generalError) Error() string {
	return "the server has a problem with the request (" + strings.Trim(e.Location.Line()+": "+e.message.Error.Line(), ": ") + ")"
}

// call sends c.NAME, and returns the s.NAME that answers it.
func (c *conn) call(name string, fields map[string]any) (message, error) {
	c.lastID++
	fields["cmd"] = "c." + name
	fields["msg_id"] = c.lastID
	if err := c.write(fields, web.Patience); err != nil {
		return message{}, web.Explain(c.ctx, c.host, err)
	}
	m, err := c.await(name, web.Patience, time.Now().Add(longestReply))
	// The server's complaint can quote the request, with the password escaped in a way that package mask
	// would not recognise. So a complaint that may do that loses its text.
	password, sent := fields["password"].(string)
	if sent && m.Result == "error" && mayQuotePassword(string(m.Error), password) {
		m.Error = ""
		err = &generalError{m}
	}
	return m, err
}

// mayQuotePassword is false only for text of plain words, which cannot be a quoted request.
func mayQuotePassword(text, password string) bool {
	namesPassword := strings.Contains(text, password) || strings.Contains(strings.ToLower(text), "password")
	return namesPassword || strings.ContainsAny(text, `"\{[<`)
}

// await skips pushes until s.NAME arrives. A ping is answered by any frame at all.
func (c *conn) await(name string, silence time.Duration, deadline time.Time) (message, error) {
	c.silence = silence
	c.deadline = deadline
	for {
		m, err := readFrame(c.frames)
		if bad, ok := errors.AsType[badFrame](err); ok {
			return m, fmt.Errorf("the server at %s sent a frame that %w. Check that it is a Tachyon server", c.host, bad)
		}
		if err != nil {
			return m, web.Explain(c.ctx, c.host, err)
		}
		if id, hasID := m.ID.Number(); hasID && id != c.lastID {
			continue // it answers another request
		}
		switch {
		case m.Cmd == web.Value("s."+name), name == "system.ping":
			return m, nil
		case m.Cmd == "" && m.Result == "error":
			return m, &generalError{m}
		}
	}
}
