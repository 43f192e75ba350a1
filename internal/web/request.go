package web

import (
	"encoding/json"
	"net/http"
	"net/url"
)

// Request is one call to a server.
type Request struct {
	Method string // GET when empty
	URL    string
	Header http.Header
	Body   []byte
	// Secret marks a request that carries a password, a code or a token.
	Secret bool
	// Fresh asks every cache on the way for what the server has now.
	Fresh bool
	// Verbatim has Do leave the body as it came, with any byte-order mark and spaces, as a signature needs it.
	Verbatim bool
	// Limit is the largest reply that Do accepts; MiB when zero.
	Limit int64
}

// Form returns a POST of a form that holds a secret.
func Form(address string, fields url.Values) Request {
	return post(address, "application/x-www-form-urlencoded", []byte(fields.Encode()))
}

// JSON returns a POST of a JSON object that holds a secret.
func JSON(address string, fields map[string]string) Request {
	body, _ := json.Marshal(fields) // strings always encode
	return post(address, "application/json", body)
}

func post(address, contentType string, body []byte) Request {
	header := http.Header{"Content-Type": {contentType}}
	return Request{Method: http.MethodPost, URL: address, Header: header, Body: body, Secret: true}
}
