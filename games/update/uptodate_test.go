package update_test

import (
	"net/http"
	"testing"

	"porthole/games/update"
	"porthole/internal/dev/sandbox"
)

// publishPirates publishes data, and a program that the manifest does not list.
func (r *rig) publishPirates(data, program string) []sandbox.File {
	files := []sandbox.File{text("data.mf", data), {Name: "tlopo", Content: text("", program).Content, Unlisted: true}}
	r.box.PublishPirates("linux2", "", files...)
	return files
}

func TestAnUnlistedProgramThatWasMissingIsAskedForUntilItComes(t *testing.T) {
	run(t, "", func(r *rig) {
		r.asPirates()
		r.publishPirates("1", "v1")
		r.update("ok")
		second := r.publishPirates("2", "v2")
		r.onDownload("tlopo.bz2", func(_ int, w http.ResponseWriter, req *http.Request, _ http.Handler) { http.NotFound(w, req) })
		for range 2 {
			result := r.update("ok")
			if result.Behind != "tlopo" || update.Inspect(r.Dir).Behind != "tlopo" {
				r.Errorf("without the program the update gave %+v", result)
			}
			r.checkFolder(text("data.mf", "2"), text("tlopo", "v1"))
		}

		r.box.Intercept(nil)
		result := r.update("ok")
		r.checkFolder(second...)
		before := r.downloads()
		r.update("ok")
		if result != (update.Result{Files: 2, Changed: 1}) || r.downloads() != before {
			r.Errorf("with the program the update gave %+v, and the next made %d downloads", result, r.downloads()-before)
		}
	})
}

func TestRepairFetchesAnUnlistedProgramAgain(t *testing.T) {
	run(t, "", func(r *rig) {
		r.asPirates()
		r.publishPirates("1", "v1")
		r.update("ok")
		r.Repair = true
		if result := r.update("ok"); result.Changed != 0 {
			r.Errorf("the same program counted as a change: %+v", result)
		}
		late := r.publishPirates("1", "v2")
		r.update("ok")
		r.checkFolder(late...)
	})
}

func TestAnUnlistedProgramFollowsDataThatSomethingElseHasPatched(t *testing.T) {
	run(t, "", func(r *rig) {
		r.asPirates()
		r.publishPirates("1", "v1")
		r.update("ok")
		second := r.publishPirates("22", "v2")
		r.write("data.mf", "22")
		r.update("ok")
		r.checkFolder(second...)
	})
}

func TestAnUnlistedProgramFollowsAPatchThatOnlyDropsAFile(t *testing.T) {
	run(t, "", func(r *rig) {
		r.asPirates()
		r.box.PublishPirates("linux2", "", append(r.publishPirates("1", "v1"), text("dropped.mf", "1"))...)
		r.update("ok")
		second := r.publishPirates("1", "v2")
		r.update("ok")
		r.checkFolder(append(second, text("dropped.mf", "1"))...)
	})
}

func TestARememberedManifestThatCannotBeUsedGivesWayToTheUsualOne(t *testing.T) {
	for name, files := range map[string][]sandbox.File{
		"empty":   nil,
		"refused": {text("../outside", "x")},
	} {
		run(t, name, func(r *rig) {
			r.box.PublishToontownAt("content/v1.txt", text("a", "1"))
			r.Manifest = new("content/v1.txt")
			r.update("ok")
			r.Manifest = nil
			r.box.PublishToontownAt("content/v1.txt", files...)
			r.install(text("a", "2"))
			r.checkFolder(text("a", "2"))
		})
	}
}
