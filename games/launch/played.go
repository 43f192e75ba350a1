package launch

import (
	"path/filepath"
	"time"

	"porthole/internal/disk/statefile"
)

// playedSeconds is by game, then by user.
type playedSeconds map[string]map[string]int64

func (r Registry) playedFile() statefile.File[playedSeconds] {
	return statefile.File[playedSeconds]{Path: filepath.Join(r.State, "played.json"), Version: 1, Expendable: true}
}

// Played returns how long each of a game's users has played.
func (r Registry) Played(game string) map[string]time.Duration {
	all, _ := r.playedFile().Load() // the times are only for show, so a damaged file is not worth a warning
	times := map[string]time.Duration{}
	for user, seconds := range all[game] {
		times[user] = time.Duration(seconds) * time.Second
	}
	return times
}

// ForgetPlayed erases a user's time played.
func (r Registry) ForgetPlayed(game, user string) error {
	return r.playedFile().Update(func(all *playedSeconds) error {
		delete((*all)[game], user)
		return nil
	})
}

func (r Registry) addPlayed(rec record) error {
	return r.playedFile().Update(func(all *playedSeconds) error {
		if *all == nil {
			*all = playedSeconds{}
		}
		if (*all)[rec.Game] == nil {
			(*all)[rec.Game] = map[string]int64{}
		}
		length := max(rec.Ended.Sub(rec.Started), 0)
		(*all)[rec.Game][rec.User] += int64(length.Round(time.Second).Seconds())
		return nil
	})
}
