package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"porthole/games"
	"porthole/games/live"
	"porthole/internal/companion"
	"porthole/internal/fault"
	"porthole/internal/names"
	"porthole/internal/text/plain"
)

type toonRow struct {
	Port     int       `json:"port"`
	User     *string   `json:"user"`
	ID       string    `json:"id"`
	Name     string    `json:"name"`
	Laff     *int      `json:"laff"`
	MaxLaff  *int      `json:"max_laff"`
	Zone     string    `json:"zone"`
	District string    `json:"district"`
	Tasks    []taskRow `json:"tasks"`

	laffInWords string
}

type taskRow struct {
	Text     string `json:"text"`
	Progress string `json:"progress"`
	Done     bool   `json:"done"`
	// Invasions are the districts whose invasions would help it.
	Invasions []string `json:"invasions"`
}

func (c *cli) toonsCommand() *cobra.Command {
	const short = "Show the toons of running games, and the invasions that would help their tasks"
	return c.withJSON(c.gameCommand("toons GAME", short, c.toons))
}

func (c *cli) toons(ctx context.Context, g *games.Game) error {
	if g.Companion == nil {
		return fault.WrongInput.New(g.Name + " does not tell other programs about its characters")
	}
	readings := c.readToons(ctx, g)
	invasions := c.invasionsFor(ctx, g, readings)
	if ctx.Err() != nil {
		return ctx.Err()
	}

	list, _ := c.launcher.Accounts.Load() // without the list, each account goes by its user name
	book := c.launcher.Names(list, g.ID)
	var rows []toonRow
	for _, reading := range readings {
		if reading.Err != nil {
			c.Warn(fmt.Errorf("%s: %w", plain.Join(", of ", fmt.Sprint("port ", reading.Port), book.Shown(reading.User)), reading.Err))
		} else {
			rows = append(rows, newToonRow(g, reading, invasions))
		}
	}
	if len(readings) == 0 {
		c.say("No running game offers its toon. Start the game, and turn on %s there.", g.Companion.Switch())
	}
	if c.asJSON {
		return printJSON(rows)
	}
	return printToons(rows, book)
}

func (c *cli) readToons(ctx context.Context, g *games.Game) []companion.Reading {
	var runs []companion.Run
	for _, run := range c.launcher.Runs.Running() {
		runs = append(runs, companion.Run{ID: run.ID, Game: run.Game, User: run.User, Keeper: run.Keeper})
	}
	hint := time.AfterFunc(time.Second, func() { c.say("Waiting for the game. If it asks about Porthole, press OK there.") })
	defer hint.Stop()
	return companion.ReadOnce(ctx, g.ID, g.Companion, runs)
}

// invasionsFor asks the server only if some toon has a task. The toons are worth showing without its answer.
func (c *cli) invasionsFor(ctx context.Context, g *games.Game, readings []companion.Reading) []live.Row {
	hasTasks := slices.ContainsFunc(readings, func(r companion.Reading) bool { return len(r.Toon.Tasks) > 0 })
	i := slices.IndexFunc(g.Feeds, func(feed live.Feed) bool { return feed.Alerts })
	if !hasTasks || i < 0 {
		return nil
	}
	report, err := g.Feeds[i].Fetch(ctx)
	if err != nil && ctx.Err() == nil {
		c.Warn(fmt.Errorf("the invasions are not known: %w", err))
	}
	return report.Events()
}

func newToonRow(g *games.Game, reading companion.Reading, invasions []live.Row) toonRow {
	toon := reading.Toon
	row := toonRow{Port: reading.Port, ID: toon.ID, Name: toon.Name, Zone: toon.Zone, District: toon.District, Tasks: []taskRow{}}
	if reading.User != "" {
		row.User = &reading.User
	}
	if toon.Laff != nil {
		row.Laff = &toon.Laff.Now
		row.laffInWords = toon.Laff.String() + " laff"
	}
	if toon.Laff != nil && toon.Laff.Most > 0 {
		row.MaxLaff = &toon.Laff.Most
	}
	for _, task := range toon.Tasks {
		districts := append([]string{}, g.PlacesThatHelp(task, invasions)...)
		row.Tasks = append(row.Tasks, taskRow{Text: task.Text, Progress: task.Progress, Done: task.IsDone, Invasions: districts})
	}
	return row
}

func printToons(rows []toonRow, book names.Book) error {
	var err error
	for _, row := range rows {
		heading := []string{row.Name, "account unknown", row.laffInWords, row.Zone, row.District}
		if row.User != nil {
			heading[1] = book.Beside(row.Name, *row.User)
		}
		table := [][]string{{plain.Join(" · ", heading...)}}
		for _, task := range row.Tasks {
			help := ""
			if len(task.Invasions) > 0 {
				help = "invasion in " + strings.Join(task.Invasions, ", ")
			}
			table = append(table, []string{"", task.Text, task.Progress, help})
		}
		err = cmp.Or(err, printTable(table))
	}
	return err
}
