package main

import "github.com/spf13/cobra"

func (c *cli) packsCommand() *cobra.Command { return parentCommand("packs", "") }
