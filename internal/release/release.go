// Package release finds out about new versions of Porthole, from a list that is signed with minisign, and installs one.
package release

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"unicode"

	"aead.dev/minisign"
	"golang.org/x/mod/semver"

	"porthole"
	"porthole/internal/fault"
	"porthole/internal/text/plain"
	"porthole/internal/web"
)

// The packaging scripts set these through the linker. They are empty in any other build.
var listAddress, publicKey string

// Channel is where word of new versions comes from.
type Channel struct {
	// Address is the list's. Its signature is at the same address with ".minisig" added.
	Address string
	// PublicKey is the second line of minisign's file.
	PublicKey string
}

// OwnChannel returns the channel that this program was packaged with.
func OwnChannel() Channel { return Channel{Address: listAddress, PublicKey: publicKey} }

// Exists reports whether there is a list to ask for, and a key to check it with.
func (c Channel) Exists() bool { return c.Address != "" && c.PublicKey != "" }

// Validate returns why a channel could never give a list, or nil.
func (c Channel) Validate() error {
	if _, err := c.key(); err != nil {
		return err
	}
	// The linker is given both in one line of flags.
	if strings.ContainsFunc(c.Address+c.PublicKey, unicode.IsSpace) {
		return errors.New("the address and the key must have no spaces or line breaks: give only the second line of the key's file")
	}
	if !web.IsSafeAddress(c.Address) {
		return fmt.Errorf("the address of the list of versions, %q, is not https", c.Address)
	}
	return nil
}

func (c Channel) key() (key minisign.PublicKey, err error) {
	if err := key.UnmarshalText([]byte(c.PublicKey)); err != nil {
		return key, fmt.Errorf("the public key for new versions cannot be read: %w", err)
	}
	return key, nil
}

// News is what a player is told of a release.
type News struct {
	Version string `json:"version"`
	Notes   string `json:"notes"`
	// Page is where a person can download it.
	Page string `json:"page"`
}

// IsNewer reports whether the version comes after this program's own.
func (n News) IsNewer() bool { return News{Version: porthole.App().Version}.ComesBefore(n) }

// ComesBefore reports whether the version is lower than another release's.
func (n News) ComesBefore(other News) bool {
	return semver.Compare("v"+n.Version, "v"+other.Version) < 0
}

// List is one release. Every later Porthole's list must stay readable as this, since an old Porthole has no other way to hear of it.
type List struct {
	News

	Packages []Package `json:"packages"`
}

// Package is one file of a release.
type Package struct {
	// Kind is the file's name after the version, such as "windows-setup.exe".
	Kind   string `json:"kind"`
	URL    string `json:"url"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

var errBadSignature = fault.Unsigned.New("the list of Porthole's versions does not have Porthole's signature, so it was ignored")

// Latest fetches the list, and returns it if its signature is good. It may be of any version, also of an older one.
func (c Channel) Latest(ctx context.Context, client *web.Client) (List, error) {
	if err := c.Validate(); err != nil {
		return List{}, err
	}
	text, err := fetch(ctx, client, c.Address)
	if err != nil {
		return List{}, err
	}
	signature, err := fetch(ctx, client, c.Address+".minisig")
	if err != nil {
		return List{}, err
	}
	return c.read(text, signature)
}

// read decodes nothing until the signature has been checked.
func (c Channel) read(text, signature []byte) (List, error) {
	key, err := c.key()
	if err != nil {
		return List{}, err
	}
	if !minisign.Verify(key, text, signature) {
		return List{}, errBadSignature
	}
	var list List
	err = json.Unmarshal(text, &list)
	list.Notes = plain.Text(list.Notes)
	list.Page = plain.Link(list.Page)
	if err != nil || !semver.IsValid("v"+list.Version) || list.Page == "" {
		return List{}, fault.ServerTrouble.New("the list of Porthole's versions cannot be read. Try again later")
	}
	return list, nil
}

func fetch(ctx context.Context, client *web.Client, address string) ([]byte, error) {
	reply, err := client.Do(ctx, web.Request{URL: address, Limit: web.MiB, Fresh: true, Verbatim: true})
	if err != nil {
		return nil, err
	}
	if reply.Status != http.StatusOK || reply.IsHTML() {
		return nil, reply.Unexpected()
	}
	return reply.Body, nil
}
