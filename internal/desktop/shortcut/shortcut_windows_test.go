package shortcut

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestLinkHoldsItsArguments(t *testing.T) {
	self, _ := os.Executable()
	path := filepath.Join(t.TempDir(), "Zoë.lnk")
	if err := (Shortcut{Program: self, Args: []string{"--user", `Zoë "Z"`}}).writeLink(path); err != nil {
		t.Fatal(err)
	}
	link, _ := os.ReadFile(path)
	want, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes([]byte(`--user "Zoë \"Z\""`))
	if !bytes.HasPrefix(link, []byte("L\x00\x00\x00\x01\x14\x02")) || !bytes.Contains(link, want) {
		t.Errorf("the link is %q", link)
	}
}
