// Package launch starts and watches a game's process, and knows no game.
//
// A game must outlive the launcher, and a launcher that is opened later must find it again. So [Registry.Start] does
// not start the game itself. It starts a keeper: this same executable, run again and detached, which [RunKeeper] takes
// over at the top of main. One game under one keeper is a [Run].
//
//	launcher ──pipe──▶ keeper ──▶ wrapper, if any ──▶ game
//
// The keeper gets its orders through the pipe, because they hold the login's secrets. It starts the game, copies the
// game's output to a log with the secrets masked, and records how the game ended. It also sends that record back
// through the pipe, so the launcher that started it hears of the end even when the disk is full.
//
// # Finding and stopping a run
//
// Every other Porthole process knows a run by its files in the folder state/runs:
//
//	ID.lock   is locked for as long as the game runs; the system frees it if the keeper is killed
//	ID.json   has the game, the user, the start and, later, the end
//	ID.stop   is created by whoever wants the game stopped
//
// Porthole 0.1 uses the same files, so each release can stop the other's games. Neither side polls: the keeper watches
// the folder for ID.stop, and a launcher waits for the lock. Only where the system refuses the watch or the wait
// do they look once a second.
//
// On Unix, Stop sends SIGTERM, and SIGKILL five seconds later. It signals the process groups of both the wrapper and the
// game, because umu gives the game a group of its own. On Windows it ends the keeper's job at once.
//
// # Following a game behind a wrapper
//
// A wrapper may start the game and exit, and the run must last as long as the game does. So when the process that the keeper
// started has ended, the keeper looks for the game among the processes that are left: its descendants on Linux, its session on
// macOS and its job on Windows. The game is a process that runs one of [Spec.Programs] or, if that is a start script, the
// program that the script names after exec. A browser that the game opened, or Wine's server, does not keep the run going.
//
// On Unix, finding no game can mean either that it is over or that it has not started yet. To tell which, the keeper watches
// for the game from the beginning: many times in the first second, and then after each piece of output, for up to a minute.
// If the game has been seen and is gone, the run is over. If it has never been seen, two kinds of process may still start it:
//
//   - Another program that has the game among its arguments, such as "mono Game.exe" or a second script.
//     The keeper waits for that program to end, and then looks again.
//   - A forked copy of the wrapper, such as the subshell of (sleep 2; "$@") &. That could also be a helper which never
//     starts the game, so the keeper waits for it only until the run is ten seconds old, or for one second if that is later.
//
// If a wrapper outlives its game, the run's exit status is the wrapper's. On macOS a game that outlives its wrapper
// gives no exit status, and one that starts a session of its own is lost.
//
// # Tracing
//
// Toontown's Linux engine is reported to make its parent its tracer, and then stops at every signal until the parent resumes it.
// The keeper does that, and adopts a game whose wrapper has exited so that it can. See nextEvent.
package launch
