// Package update installs, updates and repairs a game from a neutral list of files, its [Manifest], and knows no game.
//
// Whenever the process dies, each of the game's files is the whole old one or the whole new one, and the next [Job.Run]
// or [Hold] finishes the job.
//
// # One update
//
// The updater keeps its own files in .porthole, inside the game's folder. [Job.Run] locks update.lock there, so that a folder
// has one updater at a time, and then:
//
//  1. finishes an earlier update that was cut short in step 5;
//  2. fetches the manifest, and finds the files that differ from it. The record, installed.json, has each file's hash, size
//     and time, so only a file whose size or time has changed is hashed again;
//  3. downloads, unpacks and hashes those files into stage/, and saves the packed bytes so that a later update can resume;
//  4. locks playing.lock, of which every running game holds a shared lock;
//  5. commits: writes the new record as journal.json, renames each staged file into place, and renames the journal
//     to installed.json.
//
// Before a game starts, [Hold] takes its share of playing.lock and finishes any journal, so no game starts from a mixture of two
// versions. An update in the background is the same update. Play waits for its lock, and then checks the manifest for itself.
//
// # Whether the game is running
//
// Updates, Uninstall and content packs all get the answer from locks.go, and change nothing while it is yes. The game runs if
// playing.lock is held, if the caller knows of a run in the folder ([Job.IsKnownToRun]), or if any process runs one of the game's
// files. docs/troubleshooting.md says what that can miss.
//
// # Which files may be deleted
//
// A file is deleted only if Porthole wrote it, and its hash is still the one that was recorded then. Hashing cannot tell who
// wrote a file, so installed.spare keeps a copy of the record. If both are lost, a file that matches the manifest counts as
// Porthole's. Porthole 0.1 kept no hash for a file that a later manifest dropped, so such a file is never deleted.
//
// # When a download fails
//
// A request that fails goes to the next mirror. The numbers below are in package mirrors, unless a name says otherwise.
//
//   - The manifest cannot be fetched: the update fails at once. Only a busy server (429 or 503) is asked again, up to
//     three times, by [web.Client.Fetch].
//   - There is no connection, or the answer is a 5xx, 408 or 429: the update goes round the mirrors, and pauses between rounds for
//     up to 5 s, or up to 30 s if Retry-After asks for it. It gives up when no byte of any file has come for a minute
//     ([web.OutagePatience]), or if Retry-After is longer than that.
//   - A server answers a request for a delta with errors for 5 s: the whole file is downloaded instead.
//   - A host is busy (429 or 503): it gets fewer connections and, once it is down to one, a pause between requests.
//     Both limits loosen again as requests succeed.
//   - A connection is cut: the download resumes with Range and If-Range, or starts again if the file has changed. A connection
//     that brought new bytes does not count as a failed try, up to 200 times for one file.
//   - A mirror sends the wrong thing: it is asked for that file three times in all if it sends a web page, twice if it
//     sends wrong content, and once if it answers 404.
//   - A file fails on every mirror: the game may have had a new release meanwhile. The manifest is fetched again, and if it
//     has changed the update follows it, up to three times (maxReleases).
//
// A cache on the way may be stale, so Cache-Control: no-cache is sent for manifests, lists of mirrors, files without a hash, and any
// file that came wrong. A download that a server has wrapped in gzip is unwrapped, whatever Content-Encoding says.
//
// Package bunzip does the unpacking. An update has one [bunzip.Budget] of cores and memory, which its open archives share equally.
package update
