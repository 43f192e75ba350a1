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

	"porthole/internal/text/plain"
)

const placeholder = "[hidden]"

// shortestSecret is the least length that is masked. A shorter secret would match parts of ordinary words everywhere.
const shortestSecret = 4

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
		// A password that is the word "password" is not masked, since "Incorrect [hidden]" would give it away.
		if len(secret) < shortestSecret || secret == "password" {
			continue
		}
		for _, form := range formsOf(secret) {
			if len(form) >= shortestSecret && !slices.Contains(s.forms, form) {
				s.forms = append(s.forms, form)
			}
		}
	}
	slices.SortStableFunc(s.forms, func(a, b string) int { return len(b) - len(a) })
}

// formsOf returns a secret as it is and as a URL, JSON or Go would escape it, each also as plain.Line would tidy it.
func formsOf(secret string) (all []string) {
	inJSON, _ := json.Marshal(secret) // a string always encodes
	unquote := func(quoted string) string { return quoted[1 : len(quoted)-1] }
	escaped := []string{
		secret,
		url.QueryEscape(secret),
		url.PathEscape(secret),
		(&url.URL{Path: secret}).EscapedPath(),
		unquote(string(inJSON)),
		unquote(strconv.Quote(secret)),
	}
	for _, form := range escaped {
		all = append(all, form, plain.Line(form))
	}
	return all
}

// Text returns text with every secret blotted out.
func (s *Set) Text(text string) string {
	// A message that was shortened may have been cut in the middle of a secret.
	parts := strings.Split(s.replace(text), "…")
	for i, part := range parts[:len(parts)-1] {
		if n := s.partialSecretLength([]byte(part)); n >= shortestSecret {
			parts[i] = part[:len(part)-n] + placeholder
		}
	}
	return strings.Join(parts, "…")
}

func (s *Set) replace(text string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, form := range s.forms {
		text = strings.ReplaceAll(text, form, placeholder)
	}
	return text
}

// Error returns err with its message masked. It still matches what err matched.
func (s *Set) Error(err error) error {
	if err == nil {
		return nil
	}
	if text := s.Text(err.Error()); text != err.Error() {
		return &maskedError{text: text, cause: err}
	}
	return err
}

type maskedError struct {
	text  string
	cause error
}

func (e *maskedError) Error() string { return e.text }
func (e *maskedError) Unwrap() error { return e.cause }

// partialSecretLength returns the length of the longest end of data that is the start of a secret.
func (s *Set) partialSecretLength(data []byte) int {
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
