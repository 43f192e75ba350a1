// Package mask blots secrets out of text, for servers and games that repeat them.
package mask

import (
	"bytes"
	"encoding/json"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"

	"porthole/internal/plain"
)

const blot = "[hidden]"

// shortest is the length below which a secret would match ordinary words at every turn.
const shortest = 4

// Set is a collection of secrets. Its zero value is empty, and it is safe for concurrent use.
type Set struct {
	mu    sync.Mutex
	forms []string // longest first, so that no secret is left half-masked by one inside it
	// learnt counts the secrets that were found by their labels.
	learnt int
}

// Add puts secrets in the set, each also in the forms that it takes in a request and in a tidied message.
func (s *Set) Add(secrets ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, secret := range secrets {
		// Blotting the word out of "Incorrect password" would give that password away.
		if len(secret) < shortest || secret == "password" {
			continue
		}
		for _, form := range forms(secret) {
			if len(form) >= shortest && !slices.Contains(s.forms, form) {
				s.forms = append(s.forms, form)
			}
		}
	}
	slices.SortStableFunc(s.forms, func(a, b string) int { return len(b) - len(a) })
}

func forms(secret string) (all []string) {
	inJSON, _ := json.Marshal(secret) // a string always encodes
	unquote := func(quoted string) string { return quoted[1 : len(quoted)-1] }
	inPath := (&url.URL{Path: secret}).EscapedPath()
	for _, form := range []string{secret, url.QueryEscape(secret), url.PathEscape(secret), inPath, unquote(string(inJSON)), unquote(strconv.Quote(secret))} {
		all = append(all, form, plain.Line(form))
	}
	return all
}

// Text returns text with every secret blotted out.
func (s *Set) Text(text string) string {
	// A message that was shortened may have been cut in the middle of a secret.
	parts := strings.Split(s.replace(text), "…")
	for i, part := range parts[:len(parts)-1] {
		if n := s.unfinished([]byte(part)); n >= shortest {
			parts[i] = part[:len(part)-n] + blot
		}
	}
	return strings.Join(parts, "…")
}

func (s *Set) replace(text string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, form := range s.forms {
		text = strings.ReplaceAll(text, form, blot)
	}
	return text
}

// Error returns err with its message masked. It still matches what err matched.
func (s *Set) Error(err error) error {
	if err == nil {
		return nil
	}
	if text := s.Text(err.Error()); text != err.Error() {
		return &maskedError{text, err}
	}
	return err
}

type maskedError struct {
	text  string
	cause error
}

func (e *maskedError) Error() string { return e.text }
func (e *maskedError) Unwrap() error { return e.cause }

// unfinished returns the length of the longest end of data that is the start of a secret.
func (s *Set) unfinished(data []byte) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	longest := 0
	for _, form := range s.forms {
		for n := min(len(form)-1, len(data)); n > longest; n-- {
			if bytes.HasSuffix(data, []byte(form[:n])) {
				longest = n
			}
		}
	}
	return longest
}
