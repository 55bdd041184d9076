package trace

import (
	"slices"

	"github.com/peep/peep/peephole"
)

// Parting returns the first step at which two finished runs differ, if they do.
// One of the two may have ended before that step.
func Parting(a, b *Trace) (step int, differ bool) {
	common := min(a.length, b.length)
	for step := range common {
		if !sameStep(a.At(step), b.At(step)) {
			return step, true
		}
	}
	return common, a.length != b.length
}

func sameStep(a, b State) bool {
	if a.kind != b.kind || a.cursor != b.cursor {
		return false
	}
	switch a.kind {
	case peephole.Emit:
		return sameText(a.AtCursor(), b.AtCursor())
	case peephole.Replace:
		x, y := a.Rewrite(), b.Rewrite()
		// An unnamed rule is called after its line, which any edit above it changes.
		sameRule := !x.Rule.Named && !y.Rule.Named || x.Rule.Name == y.Rule.Name
		return sameRule && x.At == y.At && slices.EqualFunc(x.After, y.After, sameText)
	}
	return true
}

func sameText(a, b *peephole.Line) bool { return a.Text == b.Text }
