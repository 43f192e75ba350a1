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
