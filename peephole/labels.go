package peephole

import (
	"sort"

	"github.com/peep/peep/internal/diag"
)

// labelUses counts the mentions of each label of a sweep's input. It keeps the
// history of each count, so that an attempt made long ago can be explained.
type labelUses map[string][]useCount

type useCount struct {
	since int // the rewrite after which the count held
	uses  int
}

func countLabelUses(input []*Line) labelUses {
	counts := labelUses{}
	for _, line := range input {
		// A numeric label is mentioned as 1f or 1b, and may be defined many times.
		if line.Kind == Label && (line.Text[0] < '0' || line.Text[0] > '9') {
			counts[line.labelName()] = []useCount{{}}
		}
	}
	counts.change(input, +1, 0)
	return counts
}

func (counts labelUses) change(lines []*Line, by, rewrite int) {
	for _, line := range lines {
		for name := range line.symbols {
			history := counts[name]
			if history == nil {
				continue
			}
			if last := &history[len(history)-1]; last.since == rewrite {
				last.uses += by
			} else {
				counts[name] = append(history, useCount{rewrite, last.uses + by})
			}
		}
	}
}

// usesElsewhere counts the mentions of a label outside the match.
func (m *match) usesElsewhere(label string) (uses int, known bool) {
	history := m.sweep.labels[label]
	if history == nil {
		return 0, false
	}
	later := sort.Search(len(history), func(i int) bool { return history[i].since > m.moment.rewrites })
	uses = history[later-1].uses
	for n := m.first; n != m.list.cursor.next; n = n.next {
		for name := range n.line.symbols {
			if name == label {
				uses--
			}
		}
	}
	return uses, true
}

func (m *match) whyUsed(label string) (string, *Line) {
	uses, known := m.usesElsewhere(label)
	if !known {
		return label + " is not a named label of the input", nil
	}
	return label + " is mentioned " + diag.Count(uses, "time") + " outside the match", nil
}
