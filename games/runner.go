package games

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"porthole/internal/fault"
	"porthole/internal/filekind"
	"porthole/internal/wine"
)

// prefixFor returns the Wine prefix whose own runner is to start a program in dir, and whether there is one.
func (g *Game) prefixFor(dir, program string) (wine.Prefix, bool) {
	if !g.UsesPrefixRunner || !strings.EqualFold(filepath.Ext(program), ".exe") {
		return wine.Prefix{}, false
	}
	prefix, isInOne := wine.PrefixOf(dir)
	// A player who names another prefix wants the game started there, by plain Wine.
	if named := g.Env["WINEPREFIX"]; named != "" && !filekind.AreSame(named, prefix.Dir) {
		return wine.Prefix{}, false
	}
	return prefix, isInOne
}

// runnerFor returns what goes before a program in dir: its prefix's runner, or else the game's wrapper, which may be none.
func (g *Game) runnerFor(dir, program string) (wine.Runner, error) {
	if prefix, ok := g.prefixFor(dir, program); ok {
		return prefix.Runner()
	}
	wrapper := slices.Clone(g.Wrapper)
	if len(wrapper) == 0 {
		return wine.Runner{}, nil
	}
	path, found := g.locate(wrapper[0])
	if !found {
		words := fmt.Sprintf("the wrapper %s was not found. Install it, or change it in Game settings", g.Wrapper[0])
		return wine.Runner{}, fault.NoWrapper.New(words)
	}
	wrapper[0] = path
	return wine.Runner{Words: wrapper}, nil
}

// letLoginThrough is for a runner that would keep the login's variables from the game, which would then
// close without a word. It tells the player so before any password is sent, and offers to change that.
func (p *Play) letLoginThrough(ctx context.Context, program string) error {
	prefix, ok := p.game.prefixFor(p.game.Dir, program)
	if !ok {
		return nil
	}
	// Accounts that play together take turns here, so that one yes serves them all.
	select {
	case p.launcher.askingAboutRunner <- struct{}{}:
		defer func() { <-p.launcher.askingAboutRunner }()
	case <-ctx.Done():
		return ctx.Err()
	}
	dropped, err := prefix.Dropped(p.game.LoginVariables)
	if err != nil || len(dropped) == 0 {
		return err
	}
	const text = "Bottles would keep your login from the game, which would close at once. " +
		"Porthole can change this bottle's settings to let it through, and keeps a copy of them. Close Bottles first."
	yes, err := p.seat.Player.Confirm(ctx, Question{
		Title:   "Bottles is in the way",
		Text:    text,
		Details: fmt.Sprintf("The change adds %s to %s in %s.", strings.Join(dropped, ", "), wine.PassedVariablesKey, prefix.BottleFile()),
		Yes:     "Let the login through",
		No:      "Cancel",
	})
	switch {
	case err != nil:
		return err
	case !yes:
		return context.Canceled
	}
	return prefix.Pass(dropped)
}
