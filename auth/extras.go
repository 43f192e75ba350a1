package auth

import (
	"context"

	"porthole/internal/pasted"
)

// Revoker is a Flow whose tokens must be handed back once they are not wanted.
type Revoker interface {
	Revoke(ctx context.Context, token string) error
}

// Prober can tell whether an address speaks its protocol, without sending a secret.
type Prober interface {
	Probe(ctx context.Context) error
}

// Registrar is a Flow that can create accounts.
type Registrar interface {
	// Rules are what a new account must meet. A field that no rule names, other than the
	// user name and the password, is not asked for.
	Rules() []Rule
	// Register creates an account that meets the rules.
	Register(ctx context.Context, account NewAccount, browser Browser) error
}

// Browser sends the player to a page that Porthole itself serves.
type Browser interface {
	// Browse opens the page, and returns when ctx ends or the player cancels.
	Browse(ctx context.Context, address string)
}

// Field is one part of a new account.
type Field int

// The fields.
const (
	FieldUser Field = iota
	FieldEmail
	FieldPassword
)

// NewAccount is an account to create.
type NewAccount struct {
	User, Email, Password string
}

// Rule is one requirement on one field.
type Rule struct {
	Field Field
	// Text completes "It needs ...".
	Text string
	Met  func(value string) bool
}

// Holds reports whether an account meets the rule.
func (r Rule) Holds(a NewAccount) bool {
	return r.Met([...]string{a.User, a.Email, a.Password}[r.Field])
}

// Check returns Invalid for the first broken rule on the fields up to last.
func (a NewAccount) Check(rules []Rule, last Field) error {
	for _, rule := range rules {
		if rule.Field <= last && !rule.Holds(a) {
			return Invalid("the " + [...]string{"user name", "email address", "password"}[rule.Field] + " needs " + rule.Text)
		}
	}
	return nil
}

// Trimmed returns the account without spaces around its name and address. A password stays as typed.
func (a NewAccount) Trimmed() NewAccount {
	return NewAccount{pasted.Text(a.User), pasted.Text(a.Email), a.Password}
}

// HandOver returns the ticket of a protocol that names no way to give a game its token.
func HandOver(tokenVariable, token, server, user string) Ticket {
	return Ticket{Cookie: token, Env: map[string]string{tokenVariable: token, "PORTHOLE_SERVER": server, "PORTHOLE_USER": user}}
}
