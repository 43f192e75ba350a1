package sandbox

import (
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"
)

// admin is the operator's console of a Kyoril/mmo login server.
type admin struct {
	*Sandbox

	dataMu   sync.Mutex
	accounts map[string]object
	realms   []object
	// expiries has the end of each account's last temporary ban, which only an unban clears.
	expiries map[string]string
}

// The values of ban_state.
const (
	notBanned = iota
	bannedUntil
	bannedForEver
)

// An adminHandler gets a POST's form, or a GET's query undecoded, as the real server does.
type adminHandler func(fields map[string]string) (int, any)

func newAdmin(s *Sandbox) *http.ServeMux {
	a := &admin{Sandbox: s, accounts: map[string]object{}, expiries: map[string]string{}, realms: []object{
		{"name": "Harbour", "address": "127.0.0.1", "port": 8129, "is_online": true},
		{"name": "Testing", "address": "127.0.0.1", "port": 8130, "is_online": false},
	}}
	for i, name := range []string{"alice1", "bob2", "carol3", "dave4"} {
		a.addAccount(name)
		a.accounts[name]["gm_level"] = max(3-2*i, 0)
		a.accounts[name]["last_login"] = "2026-03-0" + strconv.Itoa(i+1) + " 18:30:00"
	}
	a.accounts["dave4"]["ban_state"] = bannedForEver
	a.expiries["carol3"] = "1999-01-01 00:00:00" // a ban that has lapsed

	mux := http.NewServeMux()
	mux.Handle("/", a.withChecks(nil))
	for pattern, handler := range map[string]adminHandler{
		"GET /uptime":          func(map[string]string) (int, any) { return http.StatusOK, object{"uptime": 93784} },
		"POST /create-account": a.createAccount,
		"POST /create-realm":   a.createRealm,
		"POST /ban-account":    a.ban,
		"POST /unban-account":  a.unban,
		"GET /gm-level":        a.level,
		"POST /gm-level":       a.setLevel,
		"POST /shutdown":       a.shutdown,
		"GET /accounts":        a.list,
		"GET /stats/summary":   a.summary,
		"GET /realms":          func(map[string]string) (int, any) { return http.StatusOK, object{"realms": a.realms} },
	} {
		mux.Handle(pattern, a.withChecks(handler))
	}
	return mux
}

// withChecks checks the password and the form of a request before it calls handler. A nil handler gives 404.
func (a *admin) withChecks(handler adminHandler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		a.dataMu.Lock()
		defer a.dataMu.Unlock()
		newer := slices.Contains([]string{"/accounts", "/realms", "/stats/summary"}, r.URL.Path)
		isForm := r.Header.Get("Content-Type") == "application/x-www-form-urlencoded" && r.TransferEncoding == nil
		if isForm {
			err := r.ParseForm()
			isForm = err == nil
		}
		_, password, _ := r.BasicAuth()
		switch {
		case a.consoleStopped.Load():
			panic(http.ErrAbortHandler)
		case password != Password:
			w.Header().Set("WWW-Authenticate", `Basic realm="MMO Login"`)
			htmlError(w, http.StatusUnauthorized)
		case handler == nil || newer && a.options().OldConsole:
			htmlError(w, http.StatusNotFound)
		case !r.Close || r.Method == http.MethodPost && !isForm:
			htmlError(w, http.StatusBadRequest)
		default:
			fields := map[string]string{}
			for pair := range strings.SplitSeq(r.URL.RawQuery, "&") {
				name, value, _ := strings.Cut(pair, "=")
				fields[name] = value
			}
			for name := range r.PostForm {
				fields[name] = r.PostForm.Get(name)
			}
			status, body := handler(fields)
			reply(w, status, body)
		}
	}
}

func adminError(status int, code, message string) (int, any) {
	return status, object{"status": code, "message": message}
}

func missingParameter() (int, any) {
	return adminError(http.StatusBadRequest, "MISSING_PARAMETER", "A parameter is missing")
}

func noSuchAccount(name string) (int, any) {
	return adminError(http.StatusNotFound, "ACCOUNT_DOES_NOT_EXIST", "No account is named '"+name+"'.")
}

var (
	adminSuccess = object{"status": "SUCCESS"}
	adminFailure = object{"status": "INTERNAL_SERVER_ERROR"}
)

func (a *admin) addAccount(name string) {
	a.accounts[name] = object{
		"id":         strconv.Itoa(len(a.accounts) + 1),
		"username":   name,
		"gm_level":   0,
		"ban_state":  notBanned,
		"last_login": nil,
	}
}

func (a *admin) createAccount(f map[string]string) (int, any) {
	name := f["id"]
	wellFormed := regexp.MustCompile(`^[A-Za-z0-9]{3,16}$`).MatchString(name) && regexp.MustCompile(`\d\D|\D\d`).MatchString(name)
	switch {
	case name == "" || f["password"] == "":
		return missingParameter()
	case !wellFormed && !a.options().OldConsole:
		return adminError(http.StatusBadRequest, "INVALID_PARAMETER", "A name needs 3 to 16 letters and digits, with one of each")
	case a.accounts[name] != nil:
		return adminError(http.StatusConflict, "ACCOUNT_NAME_ALREADY_IN_USE", "That account exists")
	}
	a.addAccount(name)
	return http.StatusOK, nil
}

func (a *admin) createRealm(f map[string]string) (int, any) {
	if f["id"] == "" || f["password"] == "" || f["address"] == "" || f["port"] == "" {
		return missingParameter()
	}
	if slices.ContainsFunc(a.realms, func(realm object) bool { return realm["name"] == f["id"] }) {
		return adminError(http.StatusConflict, "REALM_NAME_ALREADY_IN_USE", "That realm exists")
	}
	a.realms = append(a.realms, object{"name": f["id"], "address": f["address"], "port": f["port"], "is_online": false})
	return http.StatusOK, nil
}

func (a *admin) ban(f map[string]string) (int, any) {
	name := f["account_name"]
	account := a.accounts[name]
	until, temporary := f["expiration"]
	switch {
	case temporary && !regexp.MustCompile(`^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$`).MatchString(until), len(f["reason"]) > 256:
		return adminError(http.StatusBadRequest, "INVALID_PARAMETER", "Bad expiration or reason")
	case account == nil:
		return noSuchAccount(name)
	case account["ban_state"] != notBanned:
		return adminError(http.StatusConflict, "ACCOUNT_ALREADY_BANNED", "That account is banned already")
	case !isLatin1(f["reason"]):
		return http.StatusInternalServerError, adminFailure
	case temporary:
		a.expiries[name] = until
	}
	// As on the real server, a permanent ban keeps an older expiry, and succeeds even when that has passed.
	if expiry := a.expiries[name]; expiry == "" {
		account["ban_state"] = bannedForEver
	} else if expiry > time.Now().Format(time.DateTime) {
		account["ban_state"] = bannedUntil
	}
	return http.StatusOK, adminSuccess
}

func isLatin1(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxLatin1 })
}

// unban succeeds for an account that does not exist, as the real server's does.
func (a *admin) unban(f map[string]string) (int, any) {
	if !isLatin1(f["reason"]) {
		return http.StatusInternalServerError, adminFailure
	}
	if account := a.accounts[f["account_name"]]; account != nil {
		account["ban_state"] = notBanned
		delete(a.expiries, f["account_name"])
	}
	return http.StatusOK, adminSuccess
}

func (a *admin) level(f map[string]string) (int, any) {
	account := a.accounts[f["account_name"]]
	if account == nil {
		return noSuchAccount(f["account_name"])
	}
	if account["last_login"] == nil {
		return http.StatusInternalServerError, adminFailure
	}
	return http.StatusOK, object{"status": "SUCCESS", "account_name": account["username"], "gm_level": account["gm_level"]}
}

func (a *admin) setLevel(f map[string]string) (int, any) {
	account := a.accounts[f["account_name"]]
	level, err := strconv.ParseUint(f["gm_level"], 10, 8)
	switch {
	case err != nil:
		return adminError(http.StatusBadRequest, "INVALID_PARAMETER", "Bad gm_level")
	case account == nil:
		return noSuchAccount(f["account_name"])
	case account["gm_level"] == int(level):
		return http.StatusInternalServerError, adminFailure
	default:
		account["gm_level"] = int(level)
		return http.StatusOK, object{"status": "SUCCESS", "account_name": account["username"], "gm_level": level}
	}
}

// shutdown stops before it answers.
func (a *admin) shutdown(map[string]string) (int, any) {
	a.consoleStopped.Store(true)
	panic(http.ErrAbortHandler)
}

// RestartConsole brings the console back after a shutdown.
func (s *Sandbox) RestartConsole() { s.consoleStopped.Store(false) }

func (a *admin) list(f map[string]string) (int, any) {
	rows := []object{}
	for _, name := range slices.Sorted(maps.Keys(a.accounts)) {
		if strings.Contains(name, f["search"]) {
			rows = append(rows, a.accounts[name])
		}
	}
	page, _ := strconv.Atoi(f["page"])
	limit, _ := strconv.Atoi(f["limit"])
	if page < 1 || limit < 1 {
		return missingParameter()
	}
	return http.StatusOK, object{"accounts": rows[min((page-1)*limit, len(rows)):min(page*limit, len(rows))], "total": len(rows)}
}

func (a *admin) summary(map[string]string) (int, any) {
	banned := 0
	for _, account := range a.accounts {
		if account["ban_state"] != notBanned {
			banned++
		}
	}
	return http.StatusOK, object{
		"total_accounts":  len(a.accounts),
		"banned_accounts": banned,
		"online_players":  2,
		"realms_total":    len(a.realms),
		"realms_online":   1,
	}
}
