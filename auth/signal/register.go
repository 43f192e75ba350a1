package signal

import (
	"context"
	"encoding/json"
	"net/http"
	"regexp"
	"strings"
	"unicode/utf16"

	"porthole/auth"
	"porthole/internal/web"
)

var registerErrors = map[int]auth.Refusal{
	1: {Message: "The server did not accept the “I'm not a robot” check. Try again."},
	2: {Message: badBody},
	3: {Message: "That user name is taken. Choose another."},
	4: {Message: "The server does not accept that password. It needs 8 to 128 characters."},
	5: {Message: "The server does not accept that user name. It needs 1 to 32 letters, digits, - or _."},
}

// Rules implements auth.Registrar.
func (Flow) Rules() []auth.Rule {
	name := regexp.MustCompile(`^[a-zA-Z0-9_-]{1,32}$`)
	return []auth.Rule{
		{Field: auth.FieldUser, Text: "1 to 32 of A-Z, a-z, 0-9, - and _", Met: name.MatchString},
		// The server counts UTF-16 units, as JavaScript does. It accepts exactly 8, though its document asks for more.
		{Field: auth.FieldPassword, Text: "8 to 128 characters", Met: func(password string) bool {
			units := len(utf16.Encode([]rune(password)))
			return units >= 8 && units <= 128
		}},
	}
}

// Register implements auth.Registrar. The server accepts a captcha's response only once, so each call shows a new captcha.
func (f Flow) Register(ctx context.Context, account auth.NewAccount, browser auth.Browser) error {
	siteKey, err := f.siteKey(ctx)
	if err != nil {
		return err
	}
	fields := map[string]string{"username": account.User, "password": account.Password}
	if siteKey != "" {
		response, err := f.solveCaptcha(ctx, siteKey, browser)
		if err != nil {
			return err
		}
		fields["g-recaptcha-response"] = response
	}
	_, err = f.post(ctx, "register.json", fields, registerErrors)
	return err
}

// Probe implements auth.Prober.
func (f Flow) Probe(ctx context.Context) error {
	_, err := f.siteKey(ctx)
	return err
}

// siteKey asks for the server's reCAPTCHA site key. It is "" for a server without a captcha.
func (f Flow) siteKey(ctx context.Context) (string, error) {
	answer, err := f.Client.Do(ctx, web.Request{URL: f.API + "/auth/recaptcha.json"})
	if err != nil {
		return "", err
	}
	// The API's document writes site_key without quotes, which is not JSON, so add them if they are missing.
	body := regexp.MustCompile(`^\{\s*site_key\s*:`).ReplaceAll(answer.Body, []byte(`{"site_key":`))
	var r struct {
		SiteKey string `json:"site_key"`
	}
	// An HTML 404 is a wrong address; only one in JSON means that there is no captcha.
	err = json.Unmarshal(body, &r)
	if err != nil || r.SiteKey == "" && answer.Status != http.StatusNotFound {
		return "", answer.Unexpected()
	}
	return strings.TrimSpace(r.SiteKey), nil
}
