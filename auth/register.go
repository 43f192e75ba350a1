package auth

import (
	"context"

	"porthole/internal/text/pasted"
)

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

// fieldNames are what a message calls each field.
var fieldNames = [...]string{FieldUser: "user name", FieldEmail: "email address", FieldPassword: "password"}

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
	return r.Met(a.value(r.Field))
}

func (a NewAccount) value(field Field) string {
	switch field {
	case FieldUser:
		return a.User
	case FieldEmail:
		return a.Email
	case FieldPassword:
		return a.Password
	}
	panic("auth: a rule names an unknown field")
}

// Check returns Invalid for the first broken rule on the fields up to last.
func (a NewAccount) Check(rules []Rule, last Field) error {
	for _, rule := range rules {
		if rule.Field <= last && !rule.Holds(a) {
			return Invalid("the " + fieldNames[rule.Field] + " needs " + rule.Text)
		}
	}
	return nil
}

// Trimmed returns the account without spaces around its name and address. A password stays as typed.
func (a NewAccount) Trimmed() NewAccount {
	return NewAccount{User: pasted.Text(a.User), Email: pasted.Text(a.Email), Password: a.Password}
}
