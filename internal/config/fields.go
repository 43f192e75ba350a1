package config

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"porthole/internal/text/pasted"
)

// A field ties one key to one struct member, for reading and for writing.
type field struct {
	read func(value any) error
	// value returns what to write, or nil to leave the key out.
	value func() any
}

func (s *Settings) fields() map[string]field {
	return map[string]field{
		"download_limit": numberField(&s.DownloadLimit, 0.001, 1e6),
		"theme":          choiceField(&s.Theme, "system", "light", "dark"),
		"scale":          numberField(&s.Scale, 0.5, 3),
		"after_launch":   choiceField(&s.AfterLaunch, "stay", "hide", "close"),
		"check_version":  switchField(&s.CheckVersion),
		"proxy":          anyTextField(&s.Proxy),
	}
}

func (g *Game) fields() map[string]field {
	return map[string]field{
		"protocol":       textField(&g.Protocol, Fold),
		"name":           textField(&g.Name, strings.TrimSpace),
		"note":           textField(&g.Note, strings.TrimSpace),
		"hidden":         boolField(&g.Hidden),
		"api_url":        textField(&g.APIURL, strings.TrimSpace),
		"cdn_url":        textField(&g.CDNURL, strings.TrimSpace),
		"download_url":   textField(&g.DownloadURL, strings.TrimSpace),
		"portrait_url":   textField(&g.PortraitURL, strings.TrimSpace),
		"dir":            textField(&g.Dir, strings.TrimSpace),
		"platform":       textField(&g.Platform, Fold),
		"command":        wordsField(&g.Command),
		"wrapper":        wordsField(&g.Wrapper),
		"args":           wordsField(&g.Args),
		"env":            variablesField(&g.Env),
		"token_env":      textField(&g.TokenEnv, strings.TrimSpace),
		"ca_file":        textField(&g.CAFile, strings.TrimSpace),
		"allow_http":     boolField(&g.AllowHTTP),
		"alerts":         boolField(&g.Alerts),
		"watch":          namesField(&g.Watch),
		"task_alerts":    switchField(&g.TaskAlerts),
		"auto_update":    switchField(&g.AutoUpdate),
		"companion":      switchField(&g.Companion),
		"small_cards":    boolField(&g.SmallCards),
		"companion_port": portField(&g.CompanionPort),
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

// scalarText returns a string, a number or a boolean as text.
func scalarText(value any) (string, bool) {
	switch value.(type) {
	case string, int64, float64, bool:
		return fmt.Sprint(value), true
	}
	return "", false
}

func textField(p *string, tidy func(string) string) field {
	return field{value: unlessZero(p), read: func(value any) error {
		s, ok := value.(string)
		if !ok {
			return errors.New("must be text in quotes")
		}
		*p = tidy(s)
		return nil
	}}
}

// anyTextField takes a value of any type as text. A setting that cannot be read is ignored with a
// warning, so this is for a key that must not be ignored when it is wrong.
func anyTextField(p *string) field {
	return field{value: unlessZero(p), read: func(value any) error {
		*p = pasted.Unquoted(fmt.Sprint(value))
		return nil
	}}
}

// choiceField takes one of a few words. The first is the default, and is held as "".
func choiceField(p *string, options ...string) field {
	return field{value: unlessZero(p), read: func(value any) error {
		s, _ := scalarText(value)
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

func boolField(p *bool) field {
	return field{value: unlessZero(p), read: func(value any) error {
		s, _ := scalarText(value)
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

func switchField(p *Switch) field {
	return field{
		read: func(value any) error {
			var isOn bool
			if err := boolField(&isOn).read(value); err != nil {
				return err
			}
			*p = SwitchOf(isOn)
			return nil
		},
		value: func() any {
			if *p == Unset {
				return nil
			}
			return *p == On
		},
	}
}

func portField(p *int) field {
	return field{value: unlessZero(p), read: func(value any) error {
		s, _ := scalarText(value)
		port, err := strconv.ParseUint(strings.TrimSpace(s), 10, 16)
		if err != nil || port == 0 {
			return errors.New("must be a port, from 1 to 65535")
		}
		*p = int(port)
		return nil
	}}
}

// namesField takes a list of names, or one text that has commas between them.
func namesField(p *[]string) field {
	return field{
		read: func(value any) error {
			var typed Words
			if err := wordsField(&typed).read(value); err != nil {
				return errors.New(`must be a list of names, such as ["Yesman", "Big Wig"]`)
			}
			*p = SplitNames(typed.Line + strings.Join(typed.List, ","))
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

// SplitNames returns the names in a text that has commas between them.
func SplitNames(text string) []string {
	var names []string
	for part := range strings.SplitSeq(text, ",") {
		if name := pasted.Text(part); name != "" {
			names = append(names, name)
		}
	}
	return names
}

func numberField(p *float64, least, most float64) field {
	return field{value: unlessZero(p), read: func(value any) error {
		s, _ := scalarText(value)
		n, err := strconv.ParseFloat(strings.Replace(pasted.Text(s), ",", ".", 1), 64)
		inRange := n == 0 || n >= least && n <= most
		if err != nil || !inRange {
			return fmt.Errorf("must be a number from %g to %.0f", least, most)
		}
		*p = n
		return nil
	}}
}

func wordsField(p *Words) field {
	return field{
		read: func(value any) error {
			if line, ok := value.(string); ok {
				p.Line = strings.TrimSpace(line)
				return nil
			}
			list, ok := value.([]any)
			p.List = []string{}
			for _, item := range list {
				word, isScalar := scalarText(item)
				p.List = append(p.List, word)
				ok = ok && isScalar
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

func variablesField(p *map[string]string) field {
	return field{
		read: func(value any) error {
			entries, ok := value.(table)
			*p = map[string]string{}
			for name, item := range entries {
				s, isScalar := scalarText(item)
				(*p)[name] = s
				ok = ok && isScalar && IsVariableName(name)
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
