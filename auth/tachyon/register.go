package tachyon

import (
	"cmp"
	"context"
	"strings"

	"porthole/auth"
)

// Rules implements auth.Registrar. The protocol sets none, so these only catch what cannot be right.
func (Flow) Rules() []auth.Rule {
	return []auth.Rule{
		{Field: auth.FieldUser, Text: "at least 1 character", Met: auth.IsToken},
		{Field: auth.FieldEmail, Text: "the form name@example.org", Met: func(address string) bool {
			name, host, _ := strings.Cut(address, "@")
			return name != "" && host != "" && !strings.Contains(address, " ")
		}},
		{Field: auth.FieldPassword, Text: "at least 1 character", Met: func(password string) bool { return password != "" }},
	}
}

// Register implements auth.Registrar.
func (f Flow) Register(ctx context.Context, account auth.NewAccount, _ auth.Browser) error {
	server, err := f.connect(ctx)
	if err != nil {
		return err
	}
	defer server.close()
	fields := map[string]any{"username": account.User, "email": account.Email, "password": account.Password}
	m, err := server.call("auth.register", fields)
	return cmp.Or(err, resultError(m))
}
