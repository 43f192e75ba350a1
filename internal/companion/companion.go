// Package companion reads the toons that running games offer to outside programs on this computer.
//
// It knows no game. A game's package provides a Source, which speaks its protocol. This package
// connects to the ports, finds which account each belongs to, paces the requests, and keeps
// each account's last toon.
//
// A reply does not name its account, so the system is asked which process holds the port. The toon gets the account of the
// run whose keeper has that process in its procs.Family. It gets none if no run or several hold the port, or if one run holds two.
//
// Wine's server holds the sockets of every game in its prefix, so it never counts as an owner. Under Wine 8 a listening
// socket stays in that server alone until the game sets or reads an option on it, and until then the toon has no account.
package companion

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"net"
	"strconv"
)

// Source is one game's way of offering its toons.
type Source interface {
	// Ports are those on which a running game may listen.
	Ports() []int
	// Ask reads the toon over a new connection to one of the ports. It waits for as long as the game
	// asks its player about a consent value that it has not seen. Its errors are those of this package.
	Ask(conn net.Conn, consent string) (Toon, error)
	// Portrait downloads the picture of a Toon's Look. Nothing has been checked of what it returns.
	Portrait(ctx context.Context, look string) ([]byte, error)
	// Helps reports whether an invasion by an invader would count towards a task that is not done.
	Helps(invader string, task Task) bool
	// Switch says where the player turns the port on in the game.
	Switch() string
}

// The reasons for which an open port gives no toon.
var (
	ErrRefused    = errors.New("the game's player said No")
	ErrNoToon     = errors.New("the game has no toon picked yet")
	ErrUnreadable = errors.New("what answered is not a game, or its reply cannot be read")
	ErrNoReply    = errors.New("no reply came. If the game asks about Porthole, press OK there")
)

// Toon is a player's character, with all text safe to show. What the game did not say has its zero value.
type Toon struct {
	Face

	Laff *Gauge
	// Zone is a street, a playground or a building. It is empty for a moment between two.
	Zone, Neighbourhood, District string
	// Jar and Bank hold its jellybeans.
	Jar, Bank *Gauge
	Tracks    []Track
	Tasks     []Task
}

// Face is what a toon is known by.
type Face struct {
	ID     string      `json:"id"`
	Name   string      `json:"name"`
	Colour color.NRGBA `json:"colour"`
	// Look is what its portrait is drawn from.
	Look string `json:"look"`
}

// isSameToon goes by the name where a game gives no id.
func (f Face) isSameToon(other Face) bool {
	if f.ID != "" || other.ID != "" {
		return f.ID == other.ID
	}
	return f.Name == other.Name
}

// Gauge is an amount, and the most that it can be.
type Gauge struct {
	// Most is zero if the game does not say.
	Now, Most int
}

// String returns "31/44", or without a Most "31".
func (g Gauge) String() string {
	if g.Most == 0 {
		return strconv.Itoa(g.Now)
	}
	return fmt.Sprintf("%d/%d", g.Now, g.Most)
}

// Track is one kind of gag that a toon has.
type Track struct {
	Name string
	// Level is that of its highest gag, from 1.
	Level     int
	IsOrganic bool
}

// Task is one of a toon's errands.
type Task struct {
	Text string
	// Where is the place in which it counts, or "" for anywhere.
	Where string
	// Progress is in words. Count is nil for a task that counts nothing.
	Progress string
	Count    *Gauge
	IsDone   bool
	// Visit is where to go, for a task that is done or that is only a visit.
	Visit string
}
