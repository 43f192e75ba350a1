package main

import "github.com/spf13/cobra"

func (c *cli) steamCommand() *cobra.Command { return parentCommand("steam", "") }
