package accountlist

import (
	"hash/fnv"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"porthole/games"
	"porthole/gui/internal/model"
	"porthole/gui/internal/parts"
	"porthole/gui/kit"
	"porthole/internal/text/plain"
)

// A rowLook is all that a row shows.
type rowLook struct {
	// name is in bold, and aside follows it more quietly.
	name, aside string
	state       string
	stateColour kit.Colour
	avatar      parts.AvatarLook

	hasTickBox, isTicked bool
	// isChosen says that Play would start it, and hasCursor that the keyboard is on it.
	isChosen, hasCursor bool
}

// avatarColours are all dark enough to carry a white letter.
var avatarColours = []color.NRGBA{
	{R: 0xd1, G: 0x34, B: 0x4b, A: 0xff},
	{R: 0xc2, G: 0x53, B: 0x0a, A: 0xff},
	{R: 0x94, G: 0x6d, B: 0x00, A: 0xff},
	{R: 0x3c, G: 0x86, B: 0x17, A: 0xff},
	{R: 0x0b, G: 0x82, B: 0x77, A: 0xff},
	{R: 0x0d, G: 0x77, B: 0xb8, A: 0xff},
	{R: 0x51, G: 0x5b, B: 0xe0, A: 0xff},
	{R: 0x8b, G: 0x45, B: 0xd6, A: 0xff},
	{R: 0xc4, G: 0x2f, B: 0x8f, A: 0xff},
}

var groupColour = color.NRGBA{R: 0x56, G: 0x63, B: 0x78, A: 0xff}

// describe is given the colour of the row's account, which shows until it has a toon.
func describe(game model.Game, key Key, colour color.NRGBA, now time.Time) rowLook {
	if key.Group != "" {
		users := game.Group(key.Group)
		return rowLook{
			name:        plain.Line(key.Group),
			state:       strings.Join(Labels(game, users), ", "),
			stateColour: kit.Muted,
			avatar:      parts.AvatarLook{Letter: strconv.Itoa(len(users)), Colour: groupColour},
		}
	}
	account, _ := game.Account(key.User)
	toon := account.Toon
	otherNames := slices.DeleteFunc([]string{toon.Name, plain.Line(account.User)}, func(name string) bool { return name == account.Name })
	look := rowLook{name: account.Name, aside: plain.Join(" · ", otherNames...), avatar: parts.AvatarOf(account.Name, colour, nil)}
	if toon.Name != "" {
		look.avatar = parts.AvatarOf(toon.Name, toon.Colour, toon.Portrait)
	}
	attempt, isActive := game.Active(key.User)
	switch {
	case !isActive:
		look.state, look.stateColour = describeLastPlay(account, now), kit.Muted
	case attempt.Stage == games.Running:
		look.state, look.stateColour = attempt.Title, kit.Good
	default:
		look.state, look.stateColour = attempt.Title, kit.Caution
	}
	return look
}

// Labels returns what to call each of a game's users.
func Labels(game model.Game, users []string) []string {
	var labels []string
	for _, user := range users {
		account, _ := game.Account(user)
		labels = append(labels, account.Label)
	}
	return labels
}

// coloursOf gives each user a colour that follows from the name, so that it stays when the account is
// renamed or moved. If two names lead to one colour, the later in the alphabet takes the next that is free.
func coloursOf(accounts []model.Account) map[string]color.NRGBA {
	var users []string
	for _, account := range accounts {
		users = append(users, account.User)
	}
	slices.Sort(users)
	colours := map[string]color.NRGBA{}
	taken := map[int]bool{}
	for _, user := range users {
		hash := fnv.New32a()
		_, _ = hash.Write([]byte(user)) // writing to a hash never fails
		i := int(hash.Sum32() % uint32(len(avatarColours)))
		for taken[i] && len(taken) < len(avatarColours) {
			i = (i + 4) % len(avatarColours) // a step of four goes through all nine, and to an unlike colour
		}
		taken[i] = true
		colours[user] = avatarColours[i]
	}
	return colours
}

func describeLastPlay(account model.Account, now time.Time) string {
	if account.LastUsed.IsZero() {
		return "Not played yet"
	}
	words := "Played " + describeDay(account.LastUsed.In(now.Location()), now)
	switch hours := int(account.Played.Hours()); {
	case hours > 0:
		return words + " · " + plain.Number(hours) + " h in all"
	case account.Played >= time.Minute:
		return words + " · " + plain.Span(account.Played.Truncate(time.Minute)) + " in all"
	}
	return words
}

// describeDay counts in days of the calendar, so that late last night is yesterday.
func describeDay(then, now time.Time) string {
	midnight := func(t time.Time) time.Time { return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, t.Location()) }
	days := int(math.Round(midnight(now).Sub(midnight(then)).Hours() / 24))
	switch {
	case days <= 0:
		return "today"
	case days == 1:
		return "yesterday"
	case days <= 30:
		return plain.Count(days, "day") + " ago"
	}
	return "in " + then.Format("Jan 2006")
}
