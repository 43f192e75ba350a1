// Package fault sorts failures into the kinds that a player can do something about. An error
// keeps its full words for the terminal and the log; its kind lets the window say it briefly and
// offer the cure, without reading those words.
package fault

import (
	"errors"
	"fmt"
	"io/fs"
	"syscall"
)

// Kind is what went wrong, as far as it matters to the cure.
type Kind int

// The kinds.
const (
	// Unknown is a failure that nobody has given a kind.
	Unknown Kind = iota

	// Offline is a server whose name was not found, or to which there is no route.
	Offline
	// NoAnswer is a server that refused the connection, was silent, or broke off.
	NoAnswer
	// Untrusted is a server whose certificate was not accepted.
	Untrusted
	// WrongAddress is an address at which something else answers.
	WrongAddress
	// Proxy is a failure at the proxy, which says nothing of the server.
	Proxy
	// Busy is a server that has more requests than it wants.
	Busy
	// Blocked is a request that a site's shield turned away.
	Blocked
	// SignInPage is a web page in the place of an answer, as a hotel's network gives.
	SignInPage
	// NotFound is a server that has nothing at the address.
	NotFound
	// ServerTrouble is any other answer that makes no sense.
	ServerTrouble

	// DiskFull is a disk with no room left.
	DiskFull
	// ReadOnly is a game's folder that Porthole may not write in.
	ReadOnly
	// NoLocks is a game's folder on a disk that cannot lock files.
	NoLocks
	// NotAllowed is a file or a folder of Porthole's own that it cannot use, as when it is another user's.
	NotAllowed
	// AppManagement is macOS refusing a change inside another maker's app.
	AppManagement
	// BadDownload is a download that is not the file that the manifest lists.
	BadDownload
	// Unsigned is word of a new Porthole that does not have the right signature.
	Unsigned
	// NotBrought is a player's own file that was not copied from another install.
	NotBrought
	// Behind is an install with one file that the server did not have.
	Behind
	// Damaged is an install that Repair would make whole.
	Damaged

	// NotInstalled is a game's folder that does not hold the game's program.
	NotInstalled
	// NoProgram is a command, chosen by the player, that was not found.
	NoProgram
	// NoWrapper is a wrapper, such as wine, that was not found.
	NoWrapper
	// CannotStart is a program that was found, and that the system would not run.
	CannotStart

	// AccountsUnreadable is a file of accounts that is damaged, another user's, or from a newer Porthole.
	AccountsUnreadable
	// CopiedHome is a home whose saved logins are with the one that it was copied from.
	CopiedHome
	// NotRemembered is an account or a password that was to be saved, and was not.
	NotRemembered
	// NotRevoked is a token that is gone from this computer, and still good at its server.
	NotRevoked
	// Advice is an error whose own words are short, and meant for a player.
	Advice
	// WrongInput is Advice about input that Porthole can tell is wrong, found before anything was sent.
	WrongInput
	// NoRunner is Advice about a Wine prefix whose own runner cannot be used.
	NoRunner
)

// An Error is an error that knows its kind.
type Error interface {
	error
	Fault() Kind
}

// Of returns the kind of the outermost error in err's chain that has one.
func Of(err error) Kind {
	if known, ok := errors.AsType[Error](err); ok {
		return known.Fault()
	}
	return Unknown
}

// New returns an error of this kind.
func (k Kind) New(words string) error { return &marked{error: errors.New(words), kind: k} }

// Errorf is fmt.Errorf for an error of this kind.
func (k Kind) Errorf(format string, args ...any) error {
	return &marked{error: fmt.Errorf(format, args...), kind: k}
}

type marked struct {
	error

	kind Kind
}

func (m *marked) Fault() Kind   { return m.kind }
func (m *marked) Unwrap() error { return m.error }

// OfDisk returns the kind of an error from a disk: DiskFull, ReadOnly or Unknown. system is as in runtime.GOOS.
func OfDisk(err error, system string) Kind {
	const (
		windowsDiskFull       = syscall.Errno(112)
		windowsHandleDiskFull = syscall.Errno(39)
	)
	isFullOnWindows := system == "windows" && (errors.Is(err, windowsDiskFull) || errors.Is(err, windowsHandleDiskFull))
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), isFullOnWindows:
		return DiskFull
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return ReadOnly
	}
	return Unknown
}
