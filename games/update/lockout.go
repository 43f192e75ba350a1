package update

import "slices"

// LockOutGames is for changing files in a game's folder that updates do not own. It returns ErrRunning if a game
// holds the folder's lock, or if one of programs, which are paths in dir with slashes, is in use. Otherwise Hold
// waits until release. It creates nothing, so in a folder where no game was ever held it can only look at the programs.
func LockOutGames(dir string, programs []string) (release func(), err error) {
	f := &folder{dir: dir}
	if !exists(f.playingLock().Path()) {
		if slices.ContainsFunc(programs, func(name string) bool { return inUse(f.path(name)) }) {
			return nil, ErrRunning
		}
		return func() {}, nil
	}
	lock, err := f.lockOutGames(programs)
	if err != nil {
		return nil, err
	}
	return func() { _ = lock.Close() }, nil
}
