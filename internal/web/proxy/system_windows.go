package proxy

import (
	"cmp"
	"strings"
	"sync"

	"github.com/mattn/go-ieproxy"
	"golang.org/x/sys/windows/registry"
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
		settings.Static = manualProxyFromRegistry()
	}
	byScheme := settings.Static.Protocols
	return systemSettings{
		http:   cmp.Or(byScheme["http"], byScheme[""]),
		https:  cmp.Or(byScheme["https"], byScheme[""]),
		socks:  byScheme["socks"],
		bypass: strings.Split(settings.Static.NoProxy, ","),
	}
}

// manualProxyFromRegistry reads the manual proxy from the registry values that scripts and proxy programs
// set. The library reads those only while "detect automatically" is off.
func manualProxyFromRegistry() (static ieproxy.StaticProxyConf) {
	key, err := registry.OpenKey(registry.CURRENT_USER, `Software\Microsoft\Windows\CurrentVersion\Internet Settings`, registry.QUERY_VALUE)
	if err != nil {
		return static
	}
	defer key.Close()
	if enabled, _, _ := key.GetIntegerValue("ProxyEnable"); enabled == 0 {
		return static
	}
	servers, _, _ := key.GetStringValue("ProxyServer")
	bypass, _, _ := key.GetStringValue("ProxyOverride")
	static.NoProxy = strings.ReplaceAll(bypass, ";", ",")
	static.Protocols = map[string]string{}
	for server := range strings.SplitSeq(servers, ";") {
		if scheme, address, forOneScheme := strings.Cut(server, "="); forOneScheme {
			static.Protocols[scheme] = address
		} else if server != "" {
			static.Protocols[""] = server
		}
	}
	return static
}
