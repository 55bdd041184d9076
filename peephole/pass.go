package peephole

import (
	"slices"

	"github.com/peep/peep/rules"
)

// Cursor tells where matching starts again after a rewrite.
type Cursor uint8

// The cursor policies.
const (
	Last  Cursor = iota // the last line of the replacement, or the line before an empty one
	First               // the first line of the replacement, or the line after an empty one
)

// Pass is one run of a list of rules over the whole program.
type Pass struct {
	Rules  []*rules.Rule
	Cursor Cursor
}

// pass is a Pass at work.
type pass struct {
	Pass
	input    []*Line
	machine  *cachedMachine
	splitter *splitter
	newline  string
	needs    rules.Needs
	longest  int // pattern

	list     *list
	emitted  int
	attempts []int // by rule
	labels   labelUses
	live     *liveness // see liveness
}

func newPass(config Pass, input []*Line, machine *cachedMachine) *pass {
	p := &pass{Pass: config, input: input, machine: machine, splitter: newSplitter(machine.Machine), newline: "\n", list: newList()}
	if i := slices.IndexFunc(input, func(l *Line) bool { return lineEnding(l.Raw) != "" }); i >= 0 {
		p.newline = lineEnding(input[i].Raw)
	}
	p.attempts = make([]int, len(p.Rules))
	for _, rule := range p.Rules {
		p.needs |= rule.Needs()
		p.longest = max(p.longest, len(rule.Pattern))
	}
	if p.needs&rules.NeedsLabels != 0 {
		p.labels = countLabelUses(input)
	}
	return p
}

// liveness analyses the input when it is first needed, so that the first steps
// of a large program come at once.
func (p *pass) liveness() *liveness {
	if p.live == nil {
		p.live = newLiveness(p.input, p.machine)
	}
	return p.live
}

// advance moves the cursor to the next line that rules can match, or else emits
// one. It reports false when the pass is over.
func (p *pass) advance() (Step, bool) {
	for p.list.cursor.next != nil {
		p.list.moveTo(p.list.position + 1)
		if p.list.cursor.line.Kind != Comment {
			return Step{Kind: Move, Tries: true}, true
		}
	}
	if p.emitted == len(p.input) {
		return Step{}, false
	}
	line := p.input[p.emitted]
	p.list.insert(line, p.emitted)
	p.list.moveTo(p.list.position + 1)
	p.emitted++
	return Step{Kind: Emit, Tries: line.Kind != Comment}, true
}

// apply makes a rewrite and places the cursor. It reports whether the cursor is
// on a line at which the rules should be tried.
func (p *pass) apply(r *Rewrite, first *node) bool {
	var liveBefore Cells
	if p.needs&rules.NeedsLiveness != 0 {
		liveBefore = p.liveness().after(first.prev, p.emitted, allCells)
	}
	for range r.Before {
		p.list.remove()
	}
	for _, line := range slices.Backward(r.After) {
		p.list.insert(line, first.input)
	}
	if p.needs&rules.NeedsLiveness != 0 {
		p.noteNewReads(r, first.input, liveBefore)
	}
	if p.labels != nil {
		p.labels.change(r.Before, -1, r.Number)
		p.labels.change(r.After, +1, r.Number)
	}
	return p.placeCursor(r)
}

// noteNewReads keeps liveness safe when a replacement reads what the matched
// lines did not, from their start or from a label among them.
func (p *pass) noteNewReads(r *Rewrite, input int, liveBefore Cells) {
	n := p.list.cursor
	p.live.widen(input, p.live.after(n, p.emitted, allCells).Without(liveBefore))
	for _, line := range r.After {
		n = n.next
		if line.Kind != Label {
			continue
		}
		if at, ok := p.live.labels[line.labelName()]; ok {
			p.live.widen(at, p.live.after(n, p.emitted, allCells))
		}
	}
}

func (p *pass) placeCursor(r *Rewrite) bool {
	if i := slices.IndexFunc(r.After, isSignificant); p.Cursor == First && i >= 0 {
		p.list.moveTo(r.At + i + 1)
		return true
	}
	p.list.moveTo(r.At + len(r.After))
	if p.Cursor == First || p.list.position == 0 {
		return false
	}
	if p.list.cursor.line.Kind != Comment {
		return true
	}
	n, distance := p.list.cursor.before()
	p.list.moveTo(p.list.position - distance)
	return n != nil
}
