package steam

import (
	"encoding/json"
	"os"
	"path/filepath"

	"porthole/internal/disk"
)

// givenNames is the name that Porthole last gave each of its entries, by id. An entry with any other name was
// renamed by the player. They have a file of their own, because Steam need not keep a field that it does not know.
type givenNames map[uint32]string

func (u user) namesPath() string { return filepath.Join(u.config, "porthole-names.json") }

// readNames returns none for a file that is missing or damaged. Every entry then keeps the name that it has.
func (u user) readNames() givenNames {
	var names givenNames
	data, _ := disk.Read(u.namesPath(), 4*disk.MiB)
	if err := json.Unmarshal(data, &names); err != nil || names == nil {
		return givenNames{}
	}
	return names
}

// writeNames reports no failure, since all that would follow from one is that an entry keeps its name.
func (u user) writeNames(names givenNames) {
	if len(names) == 0 {
		_ = os.Remove(u.namesPath())
		return
	}
	if data, err := json.Marshal(names); err == nil {
		_ = disk.Write(u.namesPath(), data, 0o600)
	}
}
