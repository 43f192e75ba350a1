package packs_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"hash/crc32"
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"

	"porthole/internal/dev/sandbox"
)

// forgedZip returns a zip of whole packs, a.mf, b.mf and so on, whose headers have each been through one of the changes.
func (r *rig) forgedZip(changes ...func(*zip.FileHeader)) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	pack := sandbox.ContentPack("text")
	for i, change := range changes {
		header := &zip.FileHeader{
			Name:               fmt.Sprintf("%c.mf", 'a'+i),
			CRC32:              crc32.ChecksumIEEE(pack),
			CompressedSize64:   uint64(len(pack)),
			UncompressedSize64: uint64(len(pack)),
		}
		change(header)
		entry, err := archive.CreateRaw(header)
		r.must(err)
		_, err = entry.Write(pack)
		r.must(err)
	}
	r.must(archive.Close())
	return out.Bytes()
}

func honest(*zip.FileHeader) {}

func claiming(size uint64) func(*zip.FileHeader) {
	return func(h *zip.FileHeader) { h.UncompressedSize64 = size }
}

func TestOnlyThePacksOfAZipAreTaken(t *testing.T) {
	r := newRig(t)
	r.must(r.adding(r.download("Set.ZIP", zipOf(
		member("a.mf", "a"),
		member("Set/deep/er/B.MF", "b"),
		member(`Set\windows\c.mf`, "c"),
		member("../../../d.mf", "d"),
		member(`C:\e.mf`, "e"),
		member("caf\x82.mf", "dos"),
		member("COM10.mf", "no device"),
		sandbox.Member{Name: "__MACOSX/Set/a.mf", Body: "notes"},
		sandbox.Member{Name: "Set/._a.mf", Body: "notes"},
		sandbox.Member{Name: "folder.mf/", Mode: fs.ModeDir},
		sandbox.Member{Name: "link.mf", Mode: fs.ModeSymlink, Body: "../phase_3.mf"},
		sandbox.Member{Name: "install.exe", Body: "MZ"},
		sandbox.Member{Name: "a.mf.exe", Body: "MZ"},
	)))())
	r.expect("a.mf=a B.MF=b c.mf=c café.mf=dos COM10.mf=no device d.mf=d e.mf=e")
	if entries, _ := os.ReadDir(r.Path()); len(entries) != 7 || len(r.tree()) != 4+7 {
		t.Errorf("the disk holds %q", r.tree())
	}
}

func TestABadZipLeavesNotEvenItsGoodPacks(t *testing.T) {
	r := newRig(t)
	good := member("a.mf", "a")
	var crowd []sandbox.Member
	for i := range 1001 {
		crowd = append(crowd, sandbox.Member{Name: fmt.Sprint(i, ".mf")})
	}
	for _, c := range []struct {
		data  []byte
		cause string
	}{
		{zipOf(), "has no content pack"},
		{zipOf(sandbox.Member{Name: "read me.txt"}, member("__MACOSX/._a.mf", "a")), "has no content pack"},
		{zipOf(crowd...), "more than 1,000"},
		{zipOf(good, sandbox.Member{Name: "b.mf"}), `"b.mf" in "set.zip" is empty`},
		{zipOf(good, sandbox.Member{Name: "b.mf", Body: good.Body[:30]}), `"b.mf" in "set.zip" is cut off`},
		{zipOf(good, sandbox.Member{Name: "b.mf", Body: "MZ"}), `"b.mf" in "set.zip" is not a content pack`},
		{zipOf(good, member("large/A.mf", "b")), "is there twice"},
		{r.forgedZip(honest, func(h *zip.FileHeader) { h.Flags = 1 }), "password"},
		{r.forgedZip(honest, func(h *zip.FileHeader) { h.Method = 14 }), "cannot unpack"},
		{r.forgedZip(honest, func(h *zip.FileHeader) { h.CRC32++ }), "is damaged"},
		{r.forgedZip(honest, func(h *zip.FileHeader) { h.Method = zip.Deflate }), "is damaged"},
		{r.forgedZip(honest, claiming(1000)), "is damaged"},
		{r.forgedZip(honest, claiming(30)), "more than the zip says"},
		{r.forgedZip(claiming(0)), "more than the zip says"},
		{r.forgedZip(claiming(4 << 30)), "is damaged"},
		{r.forgedZip(claiming(4<<30 + 1)), "more than 4 GiB"},
		{r.forgedZip(claiming(3<<30), claiming(3<<30)), "more than 4 GiB"},
		{r.forgedZip(honest, claiming(math.MaxUint64)), "more than 4 GiB"},
	} {
		r.refuses(r.adding(r.download("set.zip", c.data)), "set.zip", c.cause)
	}
}

func TestNamesThatWindowsCannotHoldAreRefusedEverywhere(t *testing.T) {
	r := newRig(t)
	for _, name := range []string{
		"CON.mf", "nul .x.mf", "com1.mf", "LPT².mf", "a:b.mf", "why?.mf", "a\x1b[2Jb.mf", "a\x00.mf", strings.Repeat("n", 253) + ".mf",
	} {
		r.refuses(r.adding(r.download("set.zip", zipOf(member("a.mf", "a"), member(name, "b")))), "set.zip", "plainer name")
	}
}
