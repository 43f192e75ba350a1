package mmoadmin

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"regexp"
	"strings"

	"porthole/internal/web"
)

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
		if _, unreachable := errors.AsType[*web.NetworkError](err); unreachable || errors.Is(err, ErrWrongPassword) || ctx.Err() != nil {
			return unknown, cmp.Or(ctx.Err(), err)
		}
		// A list that is broken must not stop an order, any more than one that is missing.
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

// lacks reports whether the server has no account of that name. Every server says so when asked
// for a GM level. Where that gives no clear answer, the result is otherwise.
func (c Console) lacks(ctx context.Context, name string, otherwise bool) bool {
	if url.QueryEscape(name) != name {
		return otherwise
	}
	_, err := c.Level(ctx, name)
	return isMissing(err) || err != nil && otherwise
}
