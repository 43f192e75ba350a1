package sandbox

import (
	"encoding/base64"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// Leak returns a secret that text holds, plain or encoded, or "".
func (s *Sandbox) Leak(text string) string {
	for _, secret := range s.Secrets() {
		if secret == Code { // six digits also turn up inside times and hashes
			if regexp.MustCompile(`(^|[^.\w-])` + Code + `\b`).MatchString(text) {
				return secret
			}
			continue
		}
		for _, form := range []string{secret, url.QueryEscape(secret), base64.RawStdEncoding.EncodeToString([]byte(secret))} {
			if strings.Contains(text, form) {
				return secret
			}
		}
	}
	return ""
}

// CheckFiles returns an error if any file under dir holds a secret, or has one in its name.
func (s *Sandbox) CheckFiles(dir string) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		data, err := os.ReadFile(path)
		if leak := s.Leak(path + "\n" + string(data)); leak != "" {
			return fmt.Errorf("%s holds the secret %q", path, leak)
		}
		return err
	})
}
