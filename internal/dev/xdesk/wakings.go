package xdesk

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// CountPainting are the variables that a window needs for Painting to count its frames.
var CountPainting = []string{"GALLIUM_DRIVER=llvmpipe", "LP_NUM_THREADS=2"}

// Wakings returns how often the threads of a process have gone to sleep so far, and so how often they have woken.
func Wakings(pid int) int { return wakingsOfThreads(pid, "") }

// Painting returns a number that grows whenever a process paints. It counts the wakings of Mesa's
// software renderer, whose threads sleep between two frames.
func Painting(pid int) int { return wakingsOfThreads(pid, "llvmpipe-") }

func wakingsOfThreads(pid int, namePrefix string) (wakings int) {
	statuses, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/status", pid))
	for _, path := range statuses {
		status, _ := os.ReadFile(path)
		_, counts, _ := strings.Cut(string(status), "\nvoluntary_ctxt_switches:")
		var count int
		if _, err := fmt.Sscan(counts, &count); err == nil && strings.HasPrefix(string(status), "Name:\t"+namePrefix) {
			wakings += count
		}
	}
	return wakings
}
