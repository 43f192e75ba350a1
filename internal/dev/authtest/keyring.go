package authtest

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Keyring keeps secrets as files in a folder, so that several processes can share it.
// Where the folder does not exist, it acts as a system with no keyring.
type Keyring string

var errNoKeyring = errors.New("no keyring answers")

func (k Keyring) path(key string) (string, error) {
	if _, err := os.Stat(string(k)); err != nil {
		return "", errNoKeyring
	}
	return filepath.Join(string(k), key), nil
}

// Get implements accounts.Keyring.
func (k Keyring) Get(key string) (string, error) {
	path, err := k.path(key)
	if err != nil {
		return "", err
	}
	secret, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return string(secret), err
}

// Set implements accounts.Keyring.
func (k Keyring) Set(key, secret string) error {
	path, err := k.path(key)
	if err != nil {
		return err
	}
	// The secret is written beside the folder and then renamed, because a real keyring never shows half of one.
	temp, err := os.CreateTemp(filepath.Dir(string(k)), "secret")
	if err != nil {
		return err
	}
	_, err = temp.WriteString(secret)
	return errors.Join(err, temp.Close(), os.Rename(temp.Name(), path))
}

// Delete implements accounts.Keyring.
func (k Keyring) Delete(key string) error {
	path, err := k.path(key)
	if err != nil {
		return err
	}
	return os.RemoveAll(path)
}

// Secrets returns all that the keyring holds.
func (k Keyring) Secrets() []string {
	entries, _ := os.ReadDir(string(k))
	var secrets []string
	for _, entry := range entries {
		secret, _ := k.Get(entry.Name())
		secrets = append(secrets, secret)
	}
	return secrets
}
