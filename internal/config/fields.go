package config

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"porthole/internal/pasted"
)

// A field ties one key to one struct member, for reading and for writing.
type field struct {
	read func(value any) error
	// value returns what to write, or nil to leave the key out.
	value func() any
}

func (s *Settings) fields() map[string]field {
	return map[string]field{
		"download_limit": number(&s.DownloadLimit, 0.001, 1e6),
		"theme":          choice(&s.Theme, "system", "light", "dark"),
		"scale":          number(&s.Scale, 0.5, 3),
		"after_launch":   choice(&s.AfterLaunch, "stay", "hide", "close"),
		"proxy":          anyText(&s.Proxy),
	}
}

func (g *Game) fields() map[string]field {
	return map[string]field{
		"protocol":     text(&g.Protocol, Fold),
		"name":         text(&g.Name, strings.TrimSpace),
		"note":         text(&g.Note, strings.TrimSpace),
		"hidden":       flag(&g.Hidden),
		"api_url":      text(&g.APIURL, strings.TrimSpace),
		"cdn_url":      text(&g.CDNURL, strings.TrimSpace),
		"download_url": text(&g.DownloadURL, strings.TrimSpace),
		"dir":          text(&g.Dir, strings.TrimSpace),
		"platform":     text(&g.Platform, Fold),
		"command":      words(&g.Command),
		"wrapper":      words(&g.Wrapper),
		"args":         words(&g.Args),
		"env":          variables(&g.Env),
		"token_env":    text(&g.TokenEnv, strings.TrimSpace),
		"ca_file":      text(&g.CAFile, strings.TrimSpace),
		"allow_http":   flag(&g.AllowHTTP),
		"alerts":       flag(&g.Alerts),
	}
}

func unlessZero[T comparable](p *T) func() any {
	return func() any {
		var zero T
		if *p == zero {
			return nil
		}
		return *p
	}
}

// scalar returns a string, a number or a boolean as text.
func scalar(value any) (string, bool) {
	switch value.(type) {
	case string, int64, float64, bool:
		return fmt.Sprint(value), true
	}
	return "", false
}

func text(p *string, tidy func(string) string) field {
	return field{value: unlessZero(p), read: func(value any) error {
		s, ok := value.(string)
		if !ok {
			return errors.New("must be text in quotes")
		}
		*p = tidy(s)
		return nil
	}}
}

// anyText takes a value of any type, for a key that must not be ignored when it is wrong.
func anyText(p *string) field {
	return field{value: unlessZero(p), read: func(value any) error {
		*p = pasted.Unquoted(fmt.Sprint(value))
		return nil
	}}
}

// choice takes one of a few words. The first is the default, and is held as "".
func choice(p *string, options ...string) field {
	return field{value: unlessZero(p), read: func(value any) error {
		s, _ := scalar(value)
		i := slices.Index(options, Fold(s))
		if i < 0 {
			return fmt.Errorf("must be one of %s", strings.Join(options, ", "))
		}
		if i > 0 {
			*p = options[i]
		}
		return nil
	}}
}

func flag(p *bool) field {
	return field{value: unlessZero(p), read: func(value any) error {
		s, _ := scalar(value)
		switch Fold(s) {
		case "true", "yes", "on", "1":
			*p = true
		case "false", "no", "off", "0":
		default:
			return errors.New("must be true or false")
		}
		return nil
	}}
}

func number(p *float64, least, most float64) field {
	return field{value: unlessZero(p), read: func(value any) error {
		s, _ := scalar(value)
		n, err := strconv.ParseFloat(strings.Replace(pasted.Text(s), ",", ".", 1), 64)
		if inRange := n == 0 || n >= least && n <= most; err != nil || !inRange {
			return fmt.Errorf("must be a number from %g to %.0f", least, most)
		}
		*p = n
		return nil
	}}
}

func words(p *Words) field {
	return field{
		read: func(value any) error {
			if line, ok := value.(string); ok {
				p.Line = strings.TrimSpace(line)
				return nil
			}
			list, ok := value.([]any)
			p.List = []string{}
			for _, item := range list {
				word, isScalar := scalar(item)
				p.List, ok = append(p.List, word), ok && isScalar
			}
			if !ok {
				return errors.New(`must be a list of words, such as ["program", "--flag"]`)
			}
			return nil
		},
		value: func() any {
			if p.List != nil {
				return p.List
			}
			return unlessZero(&p.Line)()
		},
	}
}

func variables(p *map[string]string) field {
	return field{
		read: func(value any) error {
			entries, ok := value.(table)
			*p = map[string]string{}
			for name, item := range entries {
				s, isScalar := scalar(item)
				(*p)[name], ok = s, ok && isScalar && IsVariableName(name)
			}
			if !ok {
				return errors.New(`must be a table of variables, such as { NAME = "value" }`)
			}
			return nil
		},
		value: func() any {
			if len(*p) == 0 {
				return nil
			}
			return *p
		},
	}
}

// IsVariableName reports whether name can name an environment variable.
func IsVariableName(name string) bool { return name != "" && !strings.ContainsAny(name, "= \x00") }
