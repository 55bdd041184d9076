package peephole

import (
	"slices"

	"github.com/peep/peep/rules"
)

// Procedure finds rewrites by code. The rules of its pass have no pattern: they
// name the things that it can do, so that each can be counted, watched and disabled.
type Procedure interface {
	// Reach returns how many lines back from the cursor it looks, comments apart.
	Reach() int
	// Begin prepares for a sweep.
	Begin(input []*Line) Proposer
}

// Proposer is a Procedure at work. What it proposes depends only on the sweep's
// input and on the view, since a probe asks about any moment of the past.
type Proposer interface {
	// Propose returns what rule does at the cursor, or nothing. It shows its
	// working unless that is nil.
	Propose(rule *rules.Rule, at View, working *Working) []Edit
}

// Edit puts lines in place of one line of the list.
type Edit struct {
	Back  int // how far before the cursor that is, comments included
	Lines []string
}

// Working is how a Proposer came to its answer.
type Working struct {
	Rows   []WorkingRow
	Reason string // why it proposes nothing
}

// WorkingRow is a line of a Working, such as an instruction beside its transfers.
type WorkingRow struct{ Subject, Finding string }

// View is the list around the cursor.
type View struct{ m *match }

// Behind yields the line at the cursor and those before it, with how far back each is.
func (v View) Behind(yield func(back int, line *Line) bool) {
	back, wanted := 0, v.m.sweep.longest
	for n, distance := v.m.list.cursor, 0; n != nil && wanted > 0; n, distance = n.before() {
		if back, wanted = back+distance, wanted-1; !yield(back, n.line) {
			return
		}
	}
}

// Dead reports whether no path from the line at the cursor reads any of the cells.
func (v View) Dead(cells Cells) bool { return !v.m.isLive(cells) }

// Uses counts the mentions of a label, not counting the line at the cursor. It
// reports false if the sweep's input does not define the label.
func (v View) Uses(label string) (int, bool) { return v.m.usesElsewhere(label) }

// propose is try for a rule with no pattern.
func (m *match) propose(rule *rules.Rule, working *Working) bool {
	if m.sweep.proposer == nil {
		return false
	}
	m.first = m.list.cursor
	m.edits = m.sweep.proposer.Propose(rule, View{m}, working)
	for back := 0; slices.ContainsFunc(m.edits, func(e Edit) bool { return e.Back > back }); back++ {
		m.first = m.first.prev
	}
	return len(m.edits) > 0
}

// edit fills in the lines after a rewrite. Those that no edit names stay as they are.
func (s *sweep) edit(r *Rewrite, edits []Edit) {
	editOf := func(i int) int {
		return slices.IndexFunc(edits, func(e Edit) bool { return e.Back == len(r.Before)-1-i })
	}
	var parents []*Line
	for i, line := range r.Before {
		if editOf(i) >= 0 {
			parents = append(parents, line)
		}
	}
	for i, line := range r.Before {
		if e := editOf(i); e < 0 {
			r.After = append(r.After, line)
		} else {
			for _, text := range edits[e].Lines {
				r.After = append(r.After, s.newLine(indentation(text, parents), text, parents, r.Number))
			}
		}
	}
}
