package combine

import (
	"slices"

	"github.com/peep/peep/backends/internal/machine"
	"github.com/peep/peep/peephole"
)

// keptOverCalls returns the scratch registers that are live after a call of one of the
// program's own functions, and can hold no result. The program then knows more of the
// callee than the convention tells, as the output of gcc -O2 does.
func (s *sweep) keptOverCalls(p *program) (kept peephole.Cells) {
	var live []peephole.Cells
	results := everything{}.liveCells()
	for i, line := range s.input {
		if line.Kind != peephole.Instruction {
			continue
		}
		switch in := s.decode(line.Text); {
		case in == nil:
		case in.Form.Flow == machine.Return:
			results = results.Without(results.Without(in.reads.cells))
		case in.Form.Flow == machine.Call && slices.ContainsFunc(in.symbols, func(name string) bool { return p.labels[name] != nil }):
			if live == nil {
				live = peephole.LiveBefore(s.input, s.Description.Machine())
			}
			scratch := in.spoils.cells.Without(in.reads.cells).Without(s.flags)
			kept = kept.Union(scratch.Without(scratch.Without(live[i+1])))
		}
	}
	return kept.Without(results)
}
