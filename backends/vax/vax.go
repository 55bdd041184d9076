// Package vax is the VAX-11 target: its description, its expander and its
// calling convention.
package vax

import (
	_ "embed" // for the description

	"github.com/peep/peep/backends/internal/sim"
	"github.com/peep/peep/backends/internal/target"
	"github.com/peep/peep/cvm"
)

//go:embed vax.machine
var description string

const (
	prefix        = "_"
	long          = 4 // the bytes of a longword
	entryMaskSize = 2
)

// Definition returns the target, for package backends.
func Definition() target.Definition {
	return target.Definition{
		Description: description,
		Expander:    expander(),
		Assigner:    assigner(),
		Platform: sim.Platform{
			Model: cvm.VAX, Prefix: prefix, StackPointer: "sp", EntrySize: entryMaskSize, Convention: newConvention,
		},
	}
}
