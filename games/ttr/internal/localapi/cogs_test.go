package localapi

import (
	"fmt"
	"strings"
	"testing"

	"porthole/internal/companion"
)

// everyCog is written out apart from the code's own table: each department's cogs, the lowest first, as singular/plural.
var everyCog = map[string]string{
	"Bossbot": "Flunky/Flunkies, Pencil Pusher/Pencil Pushers, Yesman/Yesmen, Micro\x03manager/Micro\x03managers, Downsizer/Downsizers, " +
		"Head Hunter/Head Hunters, Corporate Raider/Corporate Raiders, The Big Cheese/Big Cheeses",
	"Lawbot": "Bottom Feeder/Bottom Feeders, Blood\x03sucker/Bloodsuckers, Double Talker/Double Talkers, " +
		"Ambulance Chaser/Ambulance Chasers, Back Stabber/Back Stabbers, Spin Doctor/Spin Doctors, " +
		"Legal Eagle/Legal Eagles, Big Wig/Big Wigs",
	"Cashbot": "Short Change/Short Changes, Penny Pincher/Penny Pinchers, Tightwad/Tightwads, Bean Counter/Bean Counters, " +
		"Number Cruncher/Number Crunchers, Money Bags/Money Bags, Loan Shark/Loan Sharks, Robber Baron/Robber Barons",
	"Sellbot": "Cold Caller/Cold Callers, Telemarketer/Tele\x03marketers, Name Dropper/Name Droppers, Glad Hander/Glad Handers, " +
		"Mover & Shaker/Movers & Shakers, Two-Face/Two-Faces, The Mingler/The Minglers, Mr. Hollywood/Mr. Hollywoods",
}

type listedCog struct {
	singular, plural, department string
	highestLevel                 int
}

func listedCogs() []listedCog {
	var cogs []listedCog
	for department, names := range everyCog {
		for tier, forms := range strings.Split(names, ", ") {
			singular, plural, _ := strings.Cut(forms, "/")
			cogs = append(cogs, listedCog{singular: singular, plural: plural, department: department, highestLevel: tier + 5})
		}
	}
	return cogs
}

func checkHelps(t *testing.T, invader, text string, want bool) {
	t.Helper()
	if got := (Source{}).Helps(invader, companion.Task{Text: text}); got != want {
		t.Errorf("that %q helps %q is %v", invader, text, got)
	}
}

func TestEveryCogAgainstEveryCogsTasks(t *testing.T) {
	cogs := listedCogs()
	if len(cogs) != 32 {
		t.Fatalf("%d cogs", len(cogs))
	}
	for _, invading := range cogs {
		for _, wanted := range cogs {
			for _, invader := range []string{invading.singular, invading.plural, "Version 2.0 " + invading.singular} {
				for _, text := range []string{
					"Defeat a " + wanted.singular,
					"Defeat 12 " + wanted.plural,
					"Recover a key from " + strings.ToUpper(wanted.plural) + ".",
				} {
					checkHelps(t, invader, text, invading == wanted)
				}
			}
		}
	}
}

func TestEveryCogAgainstEveryDepartmentsTasks(t *testing.T) {
	for _, c := range listedCogs() {
		for department := range everyCog {
			for _, form := range []string{
				"Defeat 10 %ss", "Defeat a %s", "Defeat 3 %s Cogs", "Defeat a %s in Daisy Gardens",
				"Recover a ledger from the %ss", "Defeat 5 Level 4+ %ss",
			} {
				checkHelps(t, c.singular, fmt.Sprintf(form, department), c.department == department)
			}
			for _, form := range []string{
				"Defeat 2 %s Buildings", "Defeat a 3+ Story %s Building", "Defeat 2 %s Cog Buildings", "Defeat 20 Cogs in %s HQ",
				"Defeat 4 %s Factories", "Defeat the %s V.P.", "Earn a %s Cog Suit part", "Defeat 5 %s Skelecogs",
			} {
				checkHelps(t, c.singular, fmt.Sprintf(form, department), false)
			}
		}
		checkHelps(t, c.singular, fmt.Sprintf("Defeat 5 Level %d+ %ss", c.highestLevel, c.department), true)
		checkHelps(t, c.singular, fmt.Sprintf("Defeat 5 Level %d+ %ss", c.highestLevel+1, c.department), false)
		for _, text := range []string{"Defeat 10 Cogs", "Catch 5 fish", "Visit Flippy", ""} {
			checkHelps(t, c.singular, text, false)
		}
		if (Source{}).Helps(c.singular, companion.Task{Text: "Defeat 5 " + c.plural, IsDone: true}) {
			t.Errorf("%s helps a task that is done", c.singular)
		}
	}
}

func TestInvadersThatAreNotListed(t *testing.T) {
	checkHelps(t, "Skelecog", "Defeat 5 Level 9+ Skelecogs", true)
	checkHelps(t, "Skelecog", "Defeat 5 Bossbots", false)
	checkHelps(t, "", "Defeat 5 Bossbots", false)
	checkHelps(t, "Flunky", "Defeat 5 Version 2.0 Bossbots", false)
	checkHelps(t, "Version 2.0 Flunky", "Defeat 5 Version 2.0 Bossbots", true)
}
