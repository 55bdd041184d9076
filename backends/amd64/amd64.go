// Package amd64 is the AMD64 target, with the System V calling convention: its
// description, its expander and its side of the simulator.
package amd64

import (
	_ "embed" // for the description

	"github.com/peep/peep/backends/internal/sim"
	"github.com/peep/peep/backends/internal/target"
	"github.com/peep/peep/cvm"
)

//go:embed amd64.machine
var description string

const (
	quad       = 8  // the bytes of a quadword
	stackAlign = 16 // of the stack pointer at a call
)

// Definition returns the target, for package backends.
func Definition() target.Definition {
	return target.Definition{
		Description: description,
		Expander:    expander(),
		Platform:    sim.Platform{Model: cvm.AMD64, StackPointer: "%rsp", Convention: newConvention},
		Assigner:    assigner(),
		Linkable:    linkable,
	}
}
