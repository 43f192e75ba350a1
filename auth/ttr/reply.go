package ttr

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"porthole/auth"
	"porthole/internal/web"
)

// The values of "success".
const (
	accepted = "true"
	refused  = "false"
	partial  = "partial"
	delayed  = "delayed"
)

type reply struct {
	Success       web.Value
	Banner        web.Value
	ResponseToken web.Value
	QueueToken    web.Value
	ETA           web.Value
	Position      web.Value
	Gameserver    web.Value
	Cookie        web.Value
	Manifest      web.Value
}

func (r reply) outcome() string { return strings.ToLower(r.Success.Line()) }

// post sends one login request. A reply whose "success" is none of the values above is an error.
func (f Flow) post(ctx context.Context, vault auth.Vault, fields url.Values) (reply, error) {
	answer, err := f.Client.Do(ctx, web.Form(f.API+"/login?format=json", fields))
	if err != nil {
		return reply{}, err
	}
	var r reply
	err = json.Unmarshal(asJSON(answer), &r)
	if err != nil || !slices.Contains([]string{accepted, refused, partial, delayed}, r.outcome()) {
		if answer.Status == http.StatusServiceUnavailable {
			return reply{}, fmt.Errorf("the account server is down: %w", answer.Unexpected())
		}
		return reply{}, answer.Unexpected()
	}
	vault.Hide(string(r.ResponseToken), string(r.QueueToken), string(r.Cookie))
	return r, nil
}

// asJSON turns the older key=value lines into the JSON that says the same.
func asJSON(answer *web.Reply) []byte {
	text := string(answer.Body)
	if strings.HasPrefix(text, "{") || answer.IsHTML() {
		return answer.Body
	}
	pairs := map[string]string{}
	for line := range strings.Lines(text) {
		if key, value, ok := strings.Cut(line, "="); ok {
			pairs[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	data, _ := json.Marshal(pairs) // strings always encode
	return data
}
