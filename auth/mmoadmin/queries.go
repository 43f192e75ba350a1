package mmoadmin

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	"porthole/auth"
	"porthole/internal/web"
)

// PageSize is how many accounts come at a time.
const PageSize = 25

// ErrNotOffered is the error of a query that only newer servers have.
var ErrNotOffered = errors.New("this server is too old to list that")

// Uptime returns how long the server has run.
func (c Console) Uptime(ctx context.Context) (time.Duration, error) {
	var r struct{ Uptime web.Value }
	answer, err := c.read(ctx, "/uptime", nil, &r)
	seconds, ok := r.Uptime.Number()
	if err == nil && !ok {
		err = answer.Unexpected()
	}
	return time.Duration(seconds) * time.Second, err
}

// Level returns an account's GM level.
func (c Console) Level(ctx context.Context, name string) (int, error) {
	if err := checkPresent("name", name); err != nil {
		return 0, err
	}
	var r struct {
		Level web.Value `json:"gm_level"`
	}
	answer, err := c.read(ctx, "/gm-level", url.Values{"account_name": {name}}, &r)
	level, ok := r.Level.Number()
	switch {
	case isNotFoundRefusal(err) && url.QueryEscape(name) != name:
		err = &auth.Refusal{Message: err.Error() + " " + Undecoded}
	case err == nil && !ok:
		err = answer.Unexpected()
	}
	return level, mayBeBecause(err, "the account has never logged in")
}

// Undecoded explains why a name that needs encoding in a URL may not be found.
const Undecoded = "That may be because the server does not decode spaces, symbols or non-Latin letters in a name that it looks up."

// Account is a row of the server's list.
type Account struct {
	Name      web.Value `json:"username"`
	Level     web.Value `json:"gm_level"`
	BanState  web.Value `json:"ban_state"`
	LastLogin web.Value `json:"last_login"`
}

// Banned reports whether a ban is in force. The server gives 0 for none, and 1 or 2 for a ban.
func (a Account) Banned() bool {
	switch a.BanState {
	case "", "0", "false", "none", "active", "not_banned", "expired":
		return false
	}
	return true
}

// Accounts is one page of a search.
type Accounts struct {
	Accounts []Account
	Total    web.Value
}

// Accounts returns a page, from 1, of the accounts whose names match.
func (c Console) Accounts(ctx context.Context, search string, page int) (list Accounts, err error) {
	fields := url.Values{"page": {strconv.Itoa(page)}, "limit": {strconv.Itoa(PageSize)}}
	fields = withOptional(fields, "search", search)
	err = c.readIfOffered(ctx, "/accounts", fields, &list)
	return list, err
}

// Realm is a row of the server's list.
type Realm struct {
	Name, Address, Port web.Value
	Online              web.Value `json:"is_online"`
}

// Realms returns the realms.
func (c Console) Realms(ctx context.Context) ([]Realm, error) {
	var r struct{ Realms []Realm }
	err := c.readIfOffered(ctx, "/realms", nil, &r)
	return r.Realms, err
}

// Summary is the server's totals.
type Summary struct {
	Accounts     web.Value `json:"total_accounts"`
	Banned       web.Value `json:"banned_accounts"`
	Online       web.Value `json:"online_players"`
	Realms       web.Value `json:"realms_total"`
	RealmsOnline web.Value `json:"realms_online"`
}

// Summary returns the totals.
func (c Console) Summary(ctx context.Context) (Summary, error) {
	var s Summary
	err := c.readIfOffered(ctx, "/stats/summary", nil, &s)
	return s, err
}

// readIfOffered is read for a query that only newer servers have. An older server gives ErrNotOffered.
func (c Console) readIfOffered(ctx context.Context, path string, fields url.Values, v any) error {
	_, err := c.read(ctx, path, fields, v)
	if web.IsNotFound(err) || isNotFoundRefusal(err) {
		return ErrNotOffered
	}
	return err
}

// maxSearchPages bounds the search for one account among those with similar names.
const maxSearchPages = 40

// A standing is what the server's list of accounts says of one name.
type standing int

const (
	// unknown is for a server whose list is missing or broken, or a search with too many results.
	unknown standing = iota
	unlisted
	notBanned
	banned
)

// standingOf looks for an account in the server's list.
func (c Console) standingOf(ctx context.Context, name string) (standing, error) {
	// The server does not decode a query, so the search is for a part that needs no encoding.
	search := regexp.MustCompile(`[A-Za-z0-9]+`).FindString(name)
	seen := 0
	for page := 1; page <= maxSearchPages; page++ {
		list, err := c.Accounts(ctx, search, page)
		_, unreachable := errors.AsType[*web.NetworkError](err)
		if unreachable || errors.Is(err, ErrWrongPassword) || ctx.Err() != nil {
			return unknown, cmp.Or(ctx.Err(), err)
		}
		// If the list is missing or broken, the standing is unknown. That is no error, so the order goes ahead.
		if err != nil || list.Accounts == nil && list.Total == "" {
			return unknown, nil //nolint:nilerr // as above
		}
		for _, account := range list.Accounts {
			if strings.EqualFold(string(account.Name), name) {
				return account.standing(), nil
			}
		}
		seen += len(list.Accounts)
		if len(list.Accounts) == 0 || seen >= list.Total.Int() {
			return unlisted, nil
		}
	}
	return unknown, nil
}

func (a Account) standing() standing {
	switch {
	case a.BanState == "":
		return unknown
	case a.Banned():
		return banned
	}
	return notBanned
}

// lacksAccount reports whether the server has no account of that name. It asks for the account's GM
// level, which every server refuses for an unknown name. If that gives no clear answer, it returns ifUnclear.
func (c Console) lacksAccount(ctx context.Context, name string, ifUnclear bool) bool {
	if url.QueryEscape(name) != name { // the server does not decode a query, so it would never find this name
		return ifUnclear
	}
	_, err := c.Level(ctx, name)
	return isNotFoundRefusal(err) || err != nil && ifUnclear
}
