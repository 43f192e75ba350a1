package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"porthole/games"
	"porthole/games/live"
	"porthole/internal/text/plain"
)

type statusRow struct {
	ID         string    `json:"id"`
	Name       string    `json:"name"`
	Open       *bool     `json:"open"`
	Population *int      `json:"population"`
	Notice     string    `json:"notice"`
	Feeds      []feedRow `json:"feeds"`
}

type feedRow struct {
	ID       string         `json:"id"`
	AsOf     time.Time      `json:"as_of,omitzero"`
	Error    string         `json:"error,omitempty"`
	Sections []live.Section `json:"sections,omitempty"`
}

func (c *cli) statusCommand() *cobra.Command {
	return c.withJSON(&cobra.Command{
		Use:               "status [GAME]",
		Short:             "Show whether games are open, with their news, districts and invasions",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: c.completeGame,
		RunE:              func(cmd *cobra.Command, args []string) error { return c.status(cmd.Context(), args) },
	})
}

func (c *cli) status(ctx context.Context, ids []string) error {
	cat, err := c.catalog()
	if err != nil {
		return err
	}
	chosen := cat.Visible()
	if len(ids) > 0 {
		g, err := cat.Find(ids[0])
		if err != nil {
			return err
		}
		chosen = []*games.Game{g}
	}
	for _, g := range chosen {
		if g.Problem != nil {
			c.Warn(g.Problem)
		}
	}
	chosen = slices.DeleteFunc(chosen, func(g *games.Game) bool { return len(g.Feeds) == 0 })
	if len(chosen) == 0 {
		c.say("There is no live information to show.")
	}

	var asking sync.WaitGroup
	var silent atomic.Int64
	for _, g := range chosen {
		asking.Go(func() {
			answered := c.launcher.Board(g).Force(ctx)
			if !answered {
				silent.Add(1)
			}
		})
	}
	asking.Wait()
	if ctx.Err() != nil {
		return ctx.Err()
	}

	var rows []statusRow
	for _, g := range chosen {
		view := c.launcher.Board(g).View()
		c.warnOfFeeds(g, view)
		rows = append(rows, newStatusRow(g, view))
		if !c.asJSON {
			err = cmp.Or(err, printStatus(g, view))
		}
	}
	if c.asJSON {
		err = printJSON(rows)
	}
	if len(chosen) > 0 && int(silent.Load()) == len(chosen) {
		return errors.New("no feed answered")
	}
	return err
}

// warnOfFeeds warns of the feeds that failed. It prints each cause once, since a server that is down fails every feed alike.
func (c *cli) warnOfFeeds(g *games.Game, view live.View) {
	var causes []string
	failed := map[string][]string{}
	for _, feed := range view.Feeds {
		if feed.Err == nil {
			continue
		}
		cause := feed.Err.Error()
		if failed[cause] == nil {
			causes = append(causes, cause)
		}
		failed[cause] = append(failed[cause], feed.ID)
	}
	for _, cause := range causes {
		c.Warn(fmt.Errorf("%s (%s): %s", g.Name, strings.Join(failed[cause], ", "), cause))
	}
}

func newStatusRow(g *games.Game, view live.View) statusRow {
	summary := view.Summary()
	row := statusRow{ID: g.ID, Name: g.Name, Open: summary.Open, Population: summary.Population, Notice: summary.Notice}
	for _, feed := range view.Feeds {
		entry := feedRow{ID: feed.ID, AsOf: feed.At.UTC().Truncate(time.Second), Sections: feed.Report.Sections}
		if feed.Err != nil {
			entry.Error = plain.Sentence(feed.Err.Error())
		}
		row.Feeds = append(row.Feeds, entry)
	}
	return row
}

func printStatus(g *games.Game, view live.View) error {
	headline := cmp.Or(view.Headline(), "status unknown")
	fmt.Println(strings.TrimSpace(g.Name + ": " + headline + "\n" + view.Summary().Notice))
	for _, feed := range view.Feeds {
		for _, section := range feed.Report.Sections {
			fmt.Printf("\n%s\n", strings.TrimSuffix(section.Title+", "+feed.Age(), ", "))
			if err := printSection(section); err != nil {
				return err
			}
		}
	}
	_, err := fmt.Println()
	return err
}

func printSection(section live.Section) error {
	const barWidth = 20
	if len(section.Rows)+len(section.Articles) == 0 {
		fmt.Println("  " + section.Empty)
	}
	for _, article := range section.Articles {
		fmt.Println("  " + plain.Join(" · ", article.Title, article.Byline, article.Link))
		for _, paragraph := range article.Body {
			fmt.Println("    " + paragraph.String())
		}
	}
	var table [][]string
	for _, row := range section.Rows {
		bar := ""
		if row.Share != nil {
			filled := int(min(max(*row.Share, 0), 1)*barWidth + 0.5)
			bar = strings.Repeat("#", filled) + strings.Repeat(".", barWidth-filled)
		}
		table = append(table, []string{"", row.Title, row.Detail, bar, row.Value})
	}
	return printTable(table)
}
