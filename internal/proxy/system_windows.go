package proxy

import (
	"cmp"
	"strings"
	"sync"

	"github.com/mattn/go-ieproxy"
)

// reloading guards the library's one copy of the settings.
var reloading sync.Mutex

// askSystem heeds a manual proxy and a setup script. It leaves out "detect automatically", which
// is on by default, takes seconds, and lets any machine on the network name a proxy.
var askSystem = func(server string) systemSettings {
	reloading.Lock()
	settings := ieproxy.ReloadConf()
	reloading.Unlock()
	if settings.Automatic.Active && settings.Automatic.PreConfiguredURL != "" {
		if address := settings.Automatic.FindProxyForURL(server); address != "" {
			return systemSettings{http: address, https: address}
		}
	}
	if !settings.Static.Active {
		return systemSettings{}
	}
	byScheme := settings.Static.Protocols
	return systemSettings{
		http:   cmp.Or(byScheme["http"], byScheme[""]),
		https:  cmp.Or(byScheme["https"], byScheme[""]),
		socks:  byScheme["socks"],
		bypass: strings.Split(settings.Static.NoProxy, ","),
	}
}
