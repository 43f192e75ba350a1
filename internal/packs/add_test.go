package packs_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"porthole/internal/dev/sandbox"
	"porthole/internal/packs"
)

func TestAPackIsCopiedUnchanged(t *testing.T) {
	r := newRig(t)
	path := r.download("Zoë's Pack.MF", sandbox.ContentPack("one"))
	added, err := r.Add(t.Context(), path, nil)
	if err != nil || !slices.Equal(added, []string{"Zoë's Pack.MF"}) {
		t.Fatalf("added %q, with %v", added, err)
	}
	r.expect("Zoë's Pack.MF=one")
	_, err = os.Stat(path)
	r.must(err)
}

func TestABadFileIsRefusedByNameAndLeavesNothing(t *testing.T) {
	r := newRig(t)
	good := sandbox.ContentPack("good")
	loop := slices.Clone(good)
	loop[18] = 18
	for _, c := range []struct {
		name  string
		data  []byte
		cause string
	}{
		{"empty.mf", nil, "is empty"},
		{"empty.zip", nil, "is empty"},
		{"short.mf", good[:len(good)-1], "is cut off"},
		{"page.mf", []byte("<html>"), "is not a content pack"},
		{"loop.mf", loop, "loops"},
		{"pack.txt", good, "Choose a .mf file"},
		{"._pack.mf", good, "is not a content pack"},
		{"gpj.\u202e.mf", good, "plainer name"},
		{"page.zip", []byte("<html>"), "is not a zip"},
		{"short.zip", zipOf(member("a.mf", "a"))[:60], "is cut off"},
	} {
		r.refuses(r.adding(r.download(c.name, c.data)), c.name[:4], c.cause)
	}
	r.refuses(r.adding(filepath.Join(r.downloads, "gone.mf")), "gone.mf", "not found")
	r.refuses(r.adding(r.downloads), "is a folder")
}

func TestATakenNameIsReplacedOnlyAfterAYes(t *testing.T) {
	r := newRig(t)
	r.putOn("A.mf", "old")
	r.putOff("b.MF", "old")
	r.putOff("é.mf", "old")
	path := r.download("new.zip", zipOf(member("a.mf", "new"), member("b.mf", "new"), member("c.mf", "new"), member("e\u0301.mf", "new")))

	stop := errors.New("no terminal")
	err := r.unchangedBy(func() error {
		_, err := r.Add(t.Context(), path, func(string) (bool, error) { return true, stop })
		return err
	})
	if !errors.Is(err, stop) {
		t.Errorf("a failed question gave %v", err)
	}

	added, err := r.Add(t.Context(), path, nil)
	if err != nil || !slices.Equal(added, []string{"c.mf"}) {
		t.Errorf("with nobody to ask it added %q, with %v", added, err)
	}
	r.expect("A.mf=old (b.MF=old) c.mf=new (é.mf=old)")

	var asked []string
	added, err = r.Add(t.Context(), path, func(name string) (bool, error) {
		asked = append(asked, name)
		return len(asked) <= 2, nil
	})
	if err != nil || !slices.Equal(added, []string{"a.mf", "b.mf"}) || !slices.Equal(asked, []string{"A.mf", "b.MF", "c.mf", "é.mf"}) {
		t.Errorf("asked about %q and added %q, with %v", asked, added, err)
	}
	r.expect("a.mf=new b.mf=new c.mf=new (é.mf=old)")
}

func TestAPackThatAppearsMeanwhileIsAskedAboutToo(t *testing.T) {
	r := newRig(t)
	r.putOn("a.mf", "old")
	path := r.download("new.zip", zipOf(member("a.mf", "new"), member("b.mf", "new")))
	var asked []string
	_, err := r.Add(t.Context(), path, func(name string) (bool, error) {
		asked = append(asked, name)
		r.putOn("b.mf", "by hand")
		return name == "a.mf", nil
	})
	if err != nil || !slices.Equal(asked, []string{"a.mf", "b.mf"}) {
		t.Errorf("asked about %q, with %v", asked, err)
	}
	r.expect("a.mf=new b.mf=by hand")
}

func TestAPackCanBeAddedOverItself(t *testing.T) {
	r := newRig(t)
	r.putOn("a.mf", "a")
	r.putOff("b.mf", "b")
	r.must(r.adding(r.onPath("a.mf"))())
	r.must(r.adding(r.offPath("b.mf"))())
	r.expect("a.mf=a b.mf=b")
}

func TestTheCheckedCopyIsWhatIsPutInPlace(t *testing.T) {
	r := newRig(t)
	r.putOn("a.mf", "old")
	_, err := r.Add(t.Context(), r.download("a.mf", sandbox.ContentPack("new")), func(string) (bool, error) {
		r.download("a.mf", []byte("spoilt"))
		return true, nil
	})
	r.must(err)
	r.expect("a.mf=new")
}

func TestAFailureAtTheLastPackPutsTheOldOnesBack(t *testing.T) {
	r := newRig(t)
	r.putOn("a.mf", "old")
	r.putOff("b.mf", "old")
	r.must(os.Mkdir(r.onPath("c.mf"), 0o755))
	path := r.download("new.zip", zipOf(member("a.mf", "new"), member("b.mf", "new"), member("c.mf", "new")))
	r.refuses(r.adding(path), "c.mf", "a folder")
}

func TestAGameThatStartsOrACancelDuringAddChangesNothing(t *testing.T) {
	r := newRig(t)
	r.putOn("a.mf", "old")
	path := r.download("a.mf", sandbox.ContentPack("new"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, c := range []struct {
		meanwhile func()
		want      error
	}{
		{func() { r.running = true }, packs.ErrRunning},
		{cancel, context.Canceled},
		{func() { t.Error("a question came after the cancel") }, context.Canceled},
	} {
		r.running = false
		err := r.unchangedBy(func() error {
			_, err := r.Add(ctx, path, func(string) (bool, error) {
				c.meanwhile()
				return true, nil
			})
			return err
		})
		if !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
	}
}

func TestAnArchiveThatIsNoZipIsToBeUnpacked(t *testing.T) {
	r := newRig(t)
	rar, sevenZip := []byte("Rar!\x1a\x07\x01\x00 and more"), []byte("7z\xbc\xaf\x27\x1c and more")
	for name, data := range map[string][]byte{
		"pack.rar":    rar,
		"pack.7Z":     sevenZip,
		"pack.tar.gz": []byte("\x1f\x8b and more"),
		"renamed.zip": rar,
		"renamed.mf":  sevenZip,
		"download":    rar,
	} {
		r.refuses(r.adding(r.download(name, data)), name, "Unpack it", "add the .mf")
	}
	for _, inner := range []string{"pack.rar", "pack.zip"} {
		path := r.download("outer.zip", zipOf(member(inner, "a")))
		r.refuses(r.adding(path), `"`+inner+`" in "outer.zip"`, "Unpack it", "add the .mf")
	}
}
