package assets

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestEveryShippedModuleIsCredited(t *testing.T) {
	credited := []string{"porthole"}
	for _, group := range Licences() {
		credited = append(credited, group.Works...)
	}
	const printModule = "{{with .Module}}{{.Path}}{{end}}"
	for _, system := range []string{"linux", "windows", "darwin"} {
		list := exec.Command("go", "list", "-deps", "-f", printModule, "porthole/cmd/porthole", "porthole/cmd/porthole-cli")
		list.Env = append(os.Environ(), "GOOS="+system, "CGO_ENABLED=1")
		out, err := list.Output()
		if err != nil {
			t.Fatal(err)
		}
		for _, module := range slices.Compact(slices.Sorted(strings.FieldsSeq(string(out)))) {
			if !slices.Contains(credited, module) {
				t.Errorf("%s, in the %s build, is missing from Licences", module, system)
			}
		}
	}
}
