package games

import (
	"context"

	"porthole/games/update"
	"porthole/internal/config"
	"porthole/internal/fault"
	"porthole/internal/install"
	"porthole/internal/install/bring"
	"porthole/internal/install/wine"
	"porthole/internal/packs"
)

// Official is a copy of a game that its own launcher installed.
type Official struct {
	Dir string
	// Writable says that Porthole could keep it up to date where it is.
	Writable bool
	// Owner is "official", or else the program that owns the Wine prefix which it lies in.
	Owner string
}

// IsInPrefix reports whether it is a Windows build in a Wine prefix.
func (o *Official) IsInPrefix() bool { return o.Owner != "" && o.Owner != install.OfficialOwner }

// Installer names what installed it, for a player.
func (o *Official) Installer() string {
	if o.IsInPrefix() {
		return wine.Owner(o.Owner).Title()
	}
	return "The game's own launcher"
}

// FindOfficial returns an official install that would spare a first download, or nil.
//
// Deprecated: Use Offers, or Launcher.OfferInstalls.
func (g *Game) FindOfficial() *Official {
	offers := g.Offers(Options{})
	if g.Files == nil || len(offers) == 0 || offers[0].IsInPrefix() {
		return nil
	}
	return &offers[0]
}

// Offers returns the installs to put to the player before a play or an update, for a game that has no files yet.
func (g *Game) Offers(options Options) []Official {
	isUpdatedHere := g.Files != nil
	wouldUseOne := isUpdatedHere && !options.NoUpdate || g.HasOwnLauncher() && len(g.Command) == 0
	if !wouldUseOne || !g.BuiltIn || g.DirChosen || g.Installed() {
		return nil
	}
	var offers []Official
	for _, other := range g.Installs() {
		other.Writable = isUpdatedHere && update.Writable(other.Dir)
		// A Windows build must be updated where it is, since a copy of it would have no prefix to run in.
		// And a script that was set as the wrapper of another build would start it without Wine.
		canBeUsed := other.Writable && (g.UsesPrefixRunner || g.Platform == Windows)
		if canBeUsed || !isUpdatedHere || !other.IsInPrefix() {
			offers = append(offers, other)
		}
	}
	return offers
}

// Question returns the offer to put to the player.
func (o *Official) Question(g *Game) Question {
	q := Question{Title: g.Name + " is already here", No: "Cancel"}
	found := o.Installer() + " has it in " + o.Dir
	if o.IsInPrefix() {
		found = o.Installer() + " has its Windows build in " + o.Dir
	}
	switch {
	case g.Files == nil:
		q.Text = found + "."
		q.Yes = "Use that copy"
	case o.Writable:
		q.Text = found + ". Porthole can use that copy and keep it up to date, which saves a long download."
		q.Yes = "Use that copy"
	default:
		q.Text = found + ", where Porthole may not write. " +
			"Porthole can copy your own files and the game's that are current, and download only the rest."
		q.Yes = "Copy the files"
	}
	return q
}

// InstallChooser asks the player which of some installs is to serve.
type InstallChooser interface {
	ChooseInstall(ctx context.Context, g *Game, offers []Official) (InstallChoice, error)
}

// InstallChoice is the answer to an offer. With neither member, Porthole makes its own install from nothing.
type InstallChoice struct {
	// Accept is the offer that the player has taken up. CopyFrom is the one to make a separate copy of.
	Accept, CopyFrom *Official
}

var errServerChanged = fault.Advice.New("the game's server has been changed meanwhile. Try again")

// OfferInstalls asks about the copies that other programs have installed, if the game has no files yet,
// and takes up the answer. It returns the game as it is then, which may be another system's build.
func (l *Launcher) OfferInstalls(ctx context.Context, g *Game, options *Options, chooser InstallChooser) (*Game, error) {
	offers := g.Offers(*options)
	if len(offers) == 0 {
		return g, nil
	}
	choice, err := chooser.ChooseInstall(ctx, g, offers)
	if choice.CopyFrom != nil {
		options.Seed = choice.CopyFrom.Dir
	}
	if err != nil || choice.Accept == nil {
		return g, err
	}
	moved := new(*g)
	err = l.Accept(choice.Accept, moved, options)
	if err != nil || g.Reload == nil {
		return moved, err
	}
	reloaded, err := g.Reload()
	if err != nil {
		return g, err
	}
	if reloaded.Origin != g.Origin { // a password may have been typed for the earlier one
		return g, errServerChanged
	}
	return reloaded, nil
}

// Accept takes up the offer: it moves g to the official folder, or sets options to copy from it.
// After one that IsInPrefix, g must be built again, since it is then the Windows build. OfferInstalls does both.
func (l *Launcher) Accept(o *Official, g *Game, options *Options) error {
	if !o.Writable && g.Files != nil {
		options.Seed = o.Dir
		return nil
	}
	err := config.EditGame(l.Home.ConfigFile, g.ID, func(entry *config.Game) {
		entry.Dir = o.Dir
		if o.IsInPrefix() && g.Files != nil {
			entry.Platform = string(Windows)
		}
	})
	if err != nil {
		return err
	}
	if l.ConfigChanged != nil {
		defer l.ConfigChanged()
	}
	earlierDir := g.Dir
	g.Dir = o.Dir
	g.DirChosen = true
	if g.PacksDir == "" {
		return nil
	}
	// Packs that were added before there was a game would otherwise be left where nothing looks.
	installs := bring.Installs{From: earlierDir, To: g.Dir, IgnoreCase: g.onDisk().IgnoresCase()}
	return installs.Copy(l.closing, []string{g.PacksDir, packs.DisabledDir})
}
