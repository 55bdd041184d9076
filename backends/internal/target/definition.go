// Package target says what a target's folder must provide.
package target

import (
	"github.com/peep/peep/backends/internal/expand"
	"github.com/peep/peep/backends/internal/sim"
)

// Definition is one target.
type Definition struct {
	Description string // the text of its machine description
	Expander    *expand.Target
	Platform    sim.Platform
}
