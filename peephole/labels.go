package peephole

import (
	"sort"

	"github.com/peep/peep/internal/diag"
)

// labelUses counts the mentions of each label of a sweep's input. It keeps the
// history of each count, so that an attempt made long ago can be explained.
type labelUses struct {
	histories map[string][]useCount
	lengths   [256]uint64 // of the labels, by first byte: most words are ruled out by these
}

func lengthBit(name string) uint64 { return 1 << (len(name) % 64) }

type useCount struct {
	since int // the rewrite after which the count held
	uses  int
}

func newLabelUses() *labelUses { return &labelUses{histories: map[string][]useCount{}} }

func (counts *labelUses) define(label string) {
	if label != "" {
		counts.histories[label] = []useCount{{}}
		counts.lengths[label[0]] |= lengthBit(label)
	}
}

func countLabelUses(input []*Line) *labelUses {
	counts := newLabelUses()
	for _, line := range input {
		// A numeric label is mentioned as 1f or 1b, and may be defined many times.
		if line.Kind == Label && (line.Text[0] < '0' || line.Text[0] > '9') {
			counts.define(line.labelName())
		}
	}
	counts.change(input, +1, 0)
	return counts
}

func (counts *labelUses) change(lines []*Line, by, rewrite int) {
	for _, line := range lines {
		for name := range line.symbols {
			if counts.lengths[name[0]]&lengthBit(name) == 0 {
				continue
			}
			history := counts.histories[name]
			if history == nil {
				continue
			}
			if last := &history[len(history)-1]; last.since == rewrite {
				last.uses += by
			} else {
				counts.histories[name] = append(history, useCount{rewrite, last.uses + by})
			}
		}
	}
}

// usesElsewhere counts the mentions of a label outside the match.
func (m *match) usesElsewhere(label string) (uses int, known bool) {
	if m.sweep.labels == nil || m.sweep.labels.histories[label] == nil {
		return 0, false
	}
	history := m.sweep.labels.histories[label]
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
