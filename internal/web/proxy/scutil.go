package proxy

import (
	"net"
	"strings"
)

// parseScutil reads what macOS prints for "scutil --proxy".
func parseScutil(output string) systemSettings {
	var s systemSettings
	values := map[string]string{}
	// The settings of single network interfaces follow in tables of their own, and are passed over.
	var openTables []string
	for line := range strings.Lines(output) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), " : ")
		switch {
		case key == "}":
			openTables = openTables[:max(len(openTables)-1, 0)]
		case strings.HasSuffix(key+value, "{"):
			openTables = append(openTables, key)
		case len(openTables) == 1:
			values[key] = value
		case len(openTables) == 2 && openTables[1] == "ExceptionsList":
			s.bypass = append(s.bypass, value)
		}
	}
	address := func(kind string) string {
		if values[kind+"Enable"] != "1" {
			return ""
		}
		return net.JoinHostPort(values[kind+"Proxy"], values[kind+"Port"])
	}
	s.http = address("HTTP")
	s.https = address("HTTPS")
	s.socks = address("SOCKS")
	if values["ExcludeSimpleHostnames"] == "1" {
		s.bypass = append(s.bypass, "<local>")
	}
	return s
}
