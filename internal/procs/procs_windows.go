package procs

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

var openJobObject = windows.NewLazySystemDLL("kernel32.dll").NewProc("OpenJobObjectW")

// jobName is the name by which any process of this login can find the job that a process has made.
func jobName(head int) *uint16 {
	name, _ := windows.UTF16PtrFromString(`Local\porthole-family-` + strconv.Itoa(head)) // it fails only for a NUL
	return name
}

// NewJob makes the job object that holds this process's Family.
func NewJob() (windows.Handle, error) { return windows.CreateJobObject(nil, jobName(os.Getpid())) }

// Family returns the processes in the job that a process has made with NewJob. On Windows a
// process whose parent has ended has nothing else that ties it to the others.
func Family(head int) []Process {
	const queryAccess = 0x0004
	job, _, _ := openJobObject.Call(queryAccess, 0, uintptr(unsafe.Pointer(jobName(head))))
	if job == 0 {
		return nil
	}
	defer windows.CloseHandle(windows.Handle(job))
	return InJob(windows.Handle(job))
}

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

// StartAlone starts a program that goes on when this process or its console has gone. With nil variables it has this process's.
// A program that must run as an administrator is started by the shell, which asks the player, and gets neither arguments nor variables.
func StartAlone(command []string, dir string, variables []string) error {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = dir
	cmd.Env = variables
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.DETACHED_PROCESS | windows.CREATE_NEW_PROCESS_GROUP}
	err := cmd.Start()
	if errors.Is(err, windows.ERROR_ELEVATION_REQUIRED) {
		return windows.ShellExecute(0, nil, windows.StringToUTF16Ptr(cmd.Path), nil, windows.StringToUTF16Ptr(dir), windows.SW_SHOWNORMAL)
	}
	if err != nil {
		return err
	}
	return cmd.Process.Release()
}

// isHeld reports whether a running program keeps a file from being written.
func isHeld(file wantedFile) bool {
	return errors.Is(errorOfWriting(file.path), windows.ERROR_SHARING_VIOLATION)
}

// isAnyListed finds nothing, since Windows lists a process by its program alone, and holds that.
func isAnyListed([]wantedFile) bool { return false }
