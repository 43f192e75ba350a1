package procs

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// InJob returns the processes of a job object.
func InJob(job windows.Handle) []Process {
	var list struct {
		assigned, listed uint32
		ids              [1024]uintptr
	}
	// With more processes than fit, this fails and still fills the list.
	size := uint32(unsafe.Sizeof(list))
	_ = windows.QueryInformationJobObject(job, windows.JobObjectBasicProcessIdList, uintptr(unsafe.Pointer(&list)), size, nil)
	var found []Process
	for _, id := range list.ids[:min(int(list.listed), len(list.ids))] {
		if path := programOf(uint32(id)); path != "" {
			found = append(found, Process{PID: int(id), Args: []string{path}})
		}
	}
	return found
}

func programOf(pid uint32) string {
	handle, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, pid)
	if err != nil {
		return ""
	}
	defer windows.CloseHandle(handle)
	path := make([]uint16, windows.MAX_LONG_PATH)
	size := uint32(len(path))
	if err := windows.QueryFullProcessImageName(handle, 0, &path[0], &size); err != nil {
		return ""
	}
	return windows.UTF16ToString(path[:size])
}
