package release

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"porthole/internal/fault"
	"porthole/internal/web"
)

// InstallerKind is the Kind of the Windows installer.
const InstallerKind = "windows-setup.exe"

// ErrWithdrawn is for a list that has gone back to an earlier version.
var ErrWithdrawn = fault.Advice.New("the newer Porthole is no longer on offer")

var (
	errNoInstaller = fault.Advice.New("the new version has no installer for this computer")
	errNotAsListed = fault.BadDownload.New("the installer is not the one that Porthole's signed list names, so it was deleted")
)

// DownloadInstaller saves the Windows installer of a newer version in dir, and returns its path. It leaves no
// file unless that has the size and the hash that the list gives. progress is told how far it has come, from 0 to 1.
func (l List) DownloadInstaller(ctx context.Context, client *web.Client, dir string, progress func(share float64)) (string, error) {
	if !l.IsNewer() {
		return "", ErrWithdrawn
	}
	i := slices.IndexFunc(l.Packages, func(p Package) bool { return p.Kind == InstallerKind })
	if i < 0 || !web.IsSafeAddress(l.Packages[i].URL) {
		return "", errNoInstaller
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	// It has no name that Windows would run until it has been checked.
	file, err := os.CreateTemp(dir, "*.part")
	if err != nil {
		return "", err
	}
	defer os.Remove(file.Name())
	err = l.Packages[i].download(ctx, client, file, progress)
	if err = errors.Join(err, file.Close()); err != nil {
		return "", err
	}
	path := filepath.Join(dir, "porthole-"+l.Version+"-"+InstallerKind)
	return path, os.Rename(file.Name(), path)
}

func (p Package) download(ctx context.Context, client *web.Client, to io.Writer, progress func(share float64)) error {
	response, err := client.Open(ctx, web.Request{URL: p.URL})
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body := bufio.NewReader(response.Body)
	reply := web.ReplyOf(response)
	reply.Body, err = body.Peek(1)
	if err != nil && err != io.EOF { //nolint:errorlint // a cut connection may wrap io.EOF
		return err
	}
	if reply.Status != http.StatusOK || reply.IsHTML() {
		return reply.Unexpected()
	}
	sum := sha256.New()
	counter := &progressWriter{total: p.Size, report: progress}
	// One byte too many is read, so that a longer file is noticed, and an endless one ends.
	size, err := io.Copy(io.MultiWriter(to, sum, counter), io.LimitReader(body, p.Size+1))
	if err != nil {
		return err
	}
	if size != p.Size || !strings.EqualFold(hex.EncodeToString(sum.Sum(nil)), p.SHA256) {
		return errNotAsListed
	}
	return nil
}

// A progressWriter reports each whole percent of a total that has been written to it.
type progressWriter struct {
	total, written, percent int64
	report                  func(share float64)
}

func (w *progressWriter) Write(p []byte) (int, error) {
	w.written += int64(len(p))
	if percent := min(100*w.written/max(w.total, 1), 100); percent > w.percent {
		w.percent = percent
		w.report(float64(percent) / 100)
	}
	return len(p), nil
}
