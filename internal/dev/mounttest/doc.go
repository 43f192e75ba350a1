// Package mounttest gives a test on Linux disks of its own, to fill or to unplug.
package mounttest
