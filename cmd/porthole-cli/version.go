package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"porthole"
	"porthole/internal/config"
	"porthole/internal/web"
	"porthole/internal/web/proxy"
)

type versionRow struct {
	Current string `json:"current"`
	// Latest is nil in a build that has nowhere to look.
	Latest *string `json:"latest"`
	Newer  bool    `json:"newer"`
	Notes  string  `json:"notes"`
	Page   string  `json:"page"`
}

func (c *cli) checkVersionCommand() *cobra.Command {
	return c.withJSON(plainCommand("check-version", "Say whether there is a newer Porthole", c.printVersions))
}

func (c *cli) printVersions(ctx context.Context) error {
	row, err := c.checkVersion(ctx)
	if err != nil {
		return err
	}
	if c.asJSON {
		return printJSON([]versionRow{row})
	}
	_, err = fmt.Println(row.describe())
	return err
}

func (c *cli) checkVersion(ctx context.Context) (versionRow, error) {
	row := versionRow{Current: porthole.App().Version}
	if !c.releases.Exists() {
		return row, nil
	}
	cat, err := c.catalog()
	if err != nil {
		return row, err
	}
	if err := proxy.Check(cat.Config.Proxy); err != nil {
		return row, &config.Error{Where: "config.toml", Message: "proxy " + err.Error()}
	}
	client, err := web.New("", nil)
	if err != nil {
		return row, err
	}
	client.Proxy = cat.Config.Proxy
	list, err := c.releases.Latest(ctx, client)
	if err != nil {
		return row, err
	}
	row.Latest = &list.Version
	row.Newer = list.IsNewer()
	row.Notes = list.Notes
	row.Page = list.Page
	return row, nil
}

func (r versionRow) describe() string {
	switch {
	case r.Latest == nil:
		return "This is Porthole " + r.Current + ". This build does not look for new versions."
	case !r.Newer:
		return "Porthole " + r.Current + " is up to date."
	}
	text := fmt.Sprintf("Porthole %s is out, and this is %s. Get it at %s", *r.Latest, r.Current, r.Page)
	if r.Notes != "" {
		text += "\n\n" + r.Notes
	}
	return text
}
