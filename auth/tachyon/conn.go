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

	"porthole/internal/web"
)

const (
	// pingEvery keeps the line up: the server drops one that is idle for 120 s.
	pingEvery = 30 * time.Second
	// longestReply bounds a wait that pushes would keep alive for ever.
	longestReply = time.Minute
	// farewell is how long the server has to hang up after a disconnect.
	farewell = 500 * time.Millisecond
)

// A conn is one connection. Only its pings are sent from another goroutine.
type conn struct {
	ctx    context.Context
	host   string
	socket net.Conn
	frames *bufio.Reader
	lastID int
	// silence is how long a read may wait, and deadline when the reply in hand must be whole.
	silence  time.Duration
	deadline time.Time

	writing  sync.Mutex
	stopping func()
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
		for web.Sleep(alive, pingEvery) == nil {
			_ = c.write(map[string]any{"cmd": "c.system.ping"}, web.Patience) // the next request finds out
		}
		_ = socket.SetReadDeadline(time.Now()) // a read in progress must notice a cancel
	}()
	c.stopping = func() {
		stop()
		<-stopped
	}
	return c, nil
}

// close says goodbye, and lets the server hang up first, so that the game's login finds this one gone.
func (c *conn) close() {
	c.stopping()
	if c.write(map[string]any{"cmd": "c.auth.disconnect"}, farewell) == nil {
		_ = c.socket.SetReadDeadline(time.Now().Add(farewell))
		_, _ = io.Copy(io.Discard, c.socket)
	}
	_ = c.socket.Close()
}

func (c *conn) Read(p []byte) (int, error) {
	_ = c.socket.SetReadDeadline(time.Now().Add(min(c.silence, time.Until(c.deadline))))
	if err := c.ctx.Err(); err != nil { // after the line above, which may have undone a cancel's deadline
		return 0, err
	}
	return c.socket.Read(p)
}

func (c *conn) write(fields map[string]any, patience time.Duration) error {
	c.writing.Lock()
	defer c.writing.Unlock()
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
	fields["cmd"], fields["msg_id"] = "c."+name, c.lastID
	if err := c.write(fields, web.Patience); err != nil {
		return message{}, web.Explain(c.ctx, c.host, err)
	}
	m, err := c.await(name, web.Patience, time.Now().Add(longestReply))
	// A complaint can repeat the request, escaped in some way that no mask would know.
	if password, sent := fields["password"].(string); sent && m.Result == "error" && mayRepeat(string(m.Error), password) {
		m.Error = ""
		err = &generalError{m}
	}
	return m, err
}

// mayRepeat is false only for a few plain words, which cannot be a request.
func mayRepeat(text, password string) bool {
	return strings.Contains(text, password) || strings.Contains(strings.ToLower(text), "password") || strings.ContainsAny(text, `"\{[<`)
}

// await skips pushes until s.NAME arrives. A ping is answered by any frame at all.
func (c *conn) await(name string, silence time.Duration, deadline time.Time) (message, error) {
	for c.silence, c.deadline = silence, deadline; ; {
		m, err := readFrame(c.frames)
		if bad, ok := errors.AsType[badFrame](err); ok {
			return m, fmt.Errorf("the server at %s sent a frame that %w. Check that it is a Tachyon server", c.host, bad)
		} else if err != nil {
			return m, web.Explain(c.ctx, c.host, err)
		}
		switch id, hasID := m.ID.Number(); {
		case hasID && id != c.lastID:
		case m.Cmd == web.Value("s."+name), name == "system.ping":
			return m, nil
		case m.Cmd == "" && m.Result == "error":
			return m, &generalError{m}
		}
	}
}
