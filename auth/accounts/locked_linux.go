package accounts

import (
	"strings"

	secretservice "github.com/zalando/go-keyring/secret_service"
)

// meansLocked reports whether go-keyring has failed because the keyring was not unlocked. Its error alone does not
// tell, since it has the same words for a dismissed prompt and for a Secret Service that has no keyring in it.
func meansLocked(err error) bool {
	secrets, connectErr := secretservice.NewSecretService()
	if connectErr != nil {
		return false
	}
	locked, askErr := secrets.GetLoginCollection().GetProperty("org.freedesktop.Secret.Collection.Locked")
	if askErr != nil {
		return false
	}
	isLocked, _ := locked.Value().(bool)
	// A keyring that is open may still ask about each item, as KeePassXC does.
	return isLocked || strings.HasPrefix(err.Error(), "failed to unlock")
}
