package accounts

import (
	"os"

	"golang.org/x/sys/windows"
)

// folderNumber returns a folder's file index, or zero if it is not there.
func folderNumber(dir string) uint64 {
	folder, err := os.Open(dir)
	if err != nil {
		return 0
	}
	defer folder.Close()
	var info windows.ByHandleFileInformation
	if err := windows.GetFileInformationByHandle(windows.Handle(folder.Fd()), &info); err != nil {
		return 0
	}
	return uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)
}
