package mmoadmin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"
	"unicode"

	"porthole/auth"
)

// Ban bans an account.
type Ban struct {
	Name, Reason string
	// Until is "YYYY-MM-DD HH:MM:SS" on the database's own clock, or "" for ever. A date alone means the start of that day.
	Until string
}

// Check implements Order.
func (o Ban) Check() error {
	if o.Until != "" && !isWrittenAs(time.DateTime, o.end()) {
		return auth.Invalid(fmt.Sprintf("%q is not a real date in the form YYYY-MM-DD or YYYY-MM-DD HH:MM:SS", o.Until))
	}
	return cmp.Or(checkPresent("name", o.Name), checkReason(o.Reason))
}

// isWrittenAs also compares the text with the time written out again, because Parse accepts an hour of one digit.
func isWrittenAs(layout, text string) bool {
	when, err := time.Parse(layout, text)
	return err == nil && when.Format(layout) == text
}

// end returns Until with its time of day, which the server needs.
func (o Ban) end() string {
	if isWrittenAs(time.DateOnly, o.Until) {
		return o.Until + " 00:00:00"
	}
	return o.Until
}

// Length says how long the ban lasts.
func (o Ban) Length() string {
	if o.Until == "" {
		return "permanently"
	}
	if o.end() != o.Until {
		return "until " + o.end() + " (the start of that day), the server's local time"
	}
	return "until " + o.Until + ", the server's local time"
}

// send checks the outcome, because the server also reports success for a ban that has no effect.
func (o Ban) send(ctx context.Context, c Console) (string, error) {
	if err := o.post(ctx, c); err != nil {
		return "", err
	}
	state, err := o.outcome(ctx, c)
	if err == nil && state == notBanned && o.Until == "" {
		// If an earlier ban has lapsed, the server keeps its end date for a new permanent ban, which
		// then has no effect. Unbanning clears that date, so unban and ban again.
		err = Unban{Name: o.Name}.post(ctx, c)
		if err == nil {
			err = o.post(ctx, c)
		}
		if err != nil {
			return "", fmt.Errorf("the account %s is not banned, since an earlier ban's end date is in the way: %w", o.Name, err)
		}
		state, err = c.standingOf(ctx, o.Name)
	}
	switch {
	case err != nil:
		return "", unconfirmedError(err)
	case state == notBanned && o.Until != "":
		return "", fmt.Errorf("the server reported success, but %s is not banned. Perhaps %s has passed on its clock", o.Name, o.end())
	case state == notBanned:
		return "", fmt.Errorf("the server reported success, but %s is not banned. Look in its log", o.Name)
	}
	return "Banned " + o.Name + " " + o.Length() + ".", nil
}

func (o Ban) post(ctx context.Context, c Console) error {
	fields := withOptional(url.Values{"account_name": {o.Name}}, "reason", o.Reason)
	fields = withOptional(fields, "expiration", o.end())
	return explainReason(c.postChange(ctx, "/ban-account", fields), o.Reason)
}

// outcome finds out whether a ban that was reported is in force.
func (o Ban) outcome(ctx context.Context, c Console) (standing, error) {
	state, err := c.standingOf(ctx, o.Name)
	if err != nil || state == banned || state == notBanned || o.surelyEndsLater() {
		return state, err
	}
	// The server's list of accounts gave no answer, so send the ban again: every server refuses to
	// ban an account that is banned already.
	err = o.post(ctx, c)
	if r, ok := errors.AsType[*statusRefusal](err); ok && r.status == http.StatusConflict {
		return banned, nil
	}
	return notBanned, err
}

// surelyEndsLater reports whether the ban has an end that is still to come in every time zone. Such a ban always takes effect.
func (o Ban) surelyEndsLater() bool {
	const furthestZone = 14 * time.Hour
	end, err := time.Parse(time.DateTime, o.end())
	return err == nil && time.Until(end) > furthestZone
}

func unconfirmedError(cause error) error {
	return fmt.Errorf("the server reported success, but that could not be confirmed: %w", cause)
}

func checkReason(reason string) error {
	if len(reason) > 256 {
		return auth.Invalid(fmt.Sprintf("the reason is %d bytes long, and the server takes at most 256", len(reason)))
	}
	return nil
}

// explainReason names the usual cause of a server's error for a reason that its database cannot store.
func explainReason(err error, reason string) error {
	if !strings.ContainsFunc(reason, func(r rune) bool { return r > unicode.MaxLatin1 }) {
		return err
	}
	return mayBeBecause(err, "the reason has characters outside Latin-1, which the server cannot store. Use Western European letters only")
}

// Unban lifts a ban.
type Unban struct{ Name, Reason string }

// Check implements Order.
func (o Unban) Check() error { return cmp.Or(checkPresent("name", o.Name), checkReason(o.Reason)) }

// send looks for the account first, because the server reports success for any name at all.
func (o Unban) send(ctx context.Context, c Console) (string, error) {
	before, err := c.standingOf(ctx, o.Name)
	if err != nil {
		return "", err
	}
	if before == unknown || before == unlisted {
		missing := c.lacksAccount(ctx, o.Name, before == unlisted)
		if missing {
			return "", &auth.Refusal{Message: "There is no account named " + o.Name + "."}
		}
	}
	if err := o.post(ctx, c); err != nil {
		return "", err
	}
	if before == notBanned {
		return o.Name + " was not banned.", nil
	}
	if before == banned {
		after, err := c.standingOf(ctx, o.Name)
		if err != nil {
			return "", unconfirmedError(err)
		}
		if after == banned {
			return "", fmt.Errorf("the server reported success, but %s is still banned. Look in its log", o.Name)
		}
	}
	return "Unbanned " + o.Name + ".", nil
}

func (o Unban) post(ctx context.Context, c Console) error {
	fields := withOptional(url.Values{"account_name": {o.Name}}, "reason", o.Reason)
	return explainReason(c.postChange(ctx, "/unban-account", fields), o.Reason)
}
