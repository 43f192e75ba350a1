package sandbox

import (
	"slices"
	"strings"
)

// The practice accounts' secrets.
const (
	// Password opens every account but "symbols".
	Password = "open sesame"
	// OddPassword opens "symbols", and breaks any client that encodes carelessly.
	OddPassword = ` a&b=c+d%20 "q" 'r' \ пароль 密码 `
	// Code is what the authenticator shows.
	Code = "246810"
	// EmailCode is what arrives by email.
	EmailCode = "MAIL42"
)

// Account is a practice account, named for the path that it takes.
type Account struct {
	User string
	// Shows is what it is good for, or "" for an account that only tests need.
	Shows string
}

// Accounts lists each game's practice accounts, by the game's id in Config.
var Accounts = map[string][]Account{
	"ttr": {
		{"alice", "plays at once"},
		{"bob", "plays at once"},
		{"code", "asks for a code"},
		{"toonguard", "asks for an emailed code"},
		{"both", "asks for both codes"},
		{"queue", "waits in the queue"},
		{"codequeue", "a code, then the queue"},
		{"dropped", "is refused while queued"},
		{"banned", "is refused"},
		{"crash", "starts a game that crashes"},
		{"shy", "says No when asked to show its toon"},
		{"quiet", "has Companion App Support off"},
		{"late", ""},  // its game takes a companion port only once another game has the first
		{"aloof", ""}, // under Wine, only Wine's server holds its game's port
		{"carol", ""},
		{"dave", ""},
		{"erin", ""},
		{"oldstyle", ""},
		{"symbols", ""},
	},
	"tlopo": {
		{"alice", "plays at once"},
		{"code", "asks for a code"},
		{"arrrmor", "Arrrmor, then a code"},
		{"unverified", "has an email to confirm"},
		{"hasty", "must wait a minute"},
		{"banned", "is on hold"},
		{"closed", "finds the game closed"},
		{"crash", "starts a game that crashes"},
		{"blocked", ""},
		{"noplaytime", ""},
		{"oldstyle", ""},
		{"symbols", ""},
	},
	"clash": {
		{"alice", "plays at once"},
		{"bob", ""},
		{"toonstep", "confirms this launcher by email"},
		{"traveller", "confirms its first login by email"},
		{"banned", "is refused"},
		{"symbols", ""},
	},
	"signal": {
		{"alice", "plays at once; or create an account of your own"},
		{"symbols", ""},
	},
	"tachyon": {
		{"alice@example.org", "plays at once"},
		{"new@example.org", "has an agreement to accept, with the emailed code"},
		{"queue@example.org", "waits in the queue"},
		{"banned@example.org", "is refused"},
		{"symbols@example.org", ""},
	},
	"console": {},
}

// practicePasswords returns the accounts that a server which can create more starts with, as passwords by user.
func practicePasswords(game string) map[string]string {
	passwords := map[string]string{}
	for _, account := range Accounts[game] {
		passwords[account.User] = passwordOf(account.User)
	}
	return passwords
}

func passwordOf(user string) string {
	if strings.HasPrefix(user, "symbols") {
		return OddPassword
	}
	return Password
}

func passwordMatches(game, user, password string) bool {
	return password == passwordOf(user) && slices.ContainsFunc(Accounts[game], func(a Account) bool { return a.User == user })
}

// Guide tells a newcomer how to try a game's practice accounts.
func Guide(game string) string {
	lines := []string{"This is a practice server. The password is: " + Password}
	if len(Accounts[game]) > 0 {
		lines = append(lines, "The code is "+Code+", and the emailed code is "+EmailCode+".", "")
	}
	for _, account := range Accounts[game] {
		if account.Shows != "" {
			lines = append(lines, account.User+": "+account.Shows)
		}
	}
	return strings.Join(lines, "\n")
}
