package peephole

import (
	"fmt"
	"slices"
	"strings"

	"github.com/peep/peep/rules"
)

// Rewrite is one firing of a rule.
type Rewrite struct {
	Number int // counted from 1 over all passes
	Rule   *rules.Rule
	At     int // how many lines of the list precede Before

	// Before is the stretch of the list that matched, and After what took its
	// place. Comments, and lines that the rule repeats unchanged, are in both.
	Before, After []*Line

	bindings []binding
}

type binding struct {
	variable int
	text     string
}

// Bindings returns the variables as the replacement used them.
func (r *Rewrite) Bindings() rules.Bindings {
	var b rules.Bindings
	for _, bound := range r.bindings {
		b.Set(bound.variable, bound.text)
	}
	return b
}

// Removed returns the lines that left the list.
func (r *Rewrite) Removed() []*Line { return without(r.Before, r.After) }

// Added returns the lines that the rewrite made.
func (r *Rewrite) Added() []*Line { return without(r.After, r.Before) }

// Parents returns the lines from which the added ones descend.
func (r *Rewrite) Parents() []*Line {
	if removed := r.Removed(); len(removed) > 0 {
		return removed
	}
	return significant(r.Before)
}

// Saved returns by how many instructions the rewrite shortened the list.
func (r *Rewrite) Saved() int { return Instructions(r.Before) - Instructions(r.After) }

// String returns the lines before and after, on one line.
func (r *Rewrite) String() string { return brief(r.Before) + "  =>  " + brief(r.After) }

func brief(lines []*Line) string {
	var texts []string
	for _, line := range significant(lines) {
		texts = append(texts, fmt.Sprintf("%.80s", line.Text))
	}
	if texts == nil {
		return "(nothing)"
	}
	return strings.Join(texts, "; ")
}

func without(lines, others []*Line) []*Line {
	return slices.DeleteFunc(slices.Clone(lines), func(l *Line) bool { return l.Kind == Comment || slices.Contains(others, l) })
}

func significant(lines []*Line) []*Line { return without(lines, nil) }

// rewrite works out what rule, which has just matched, does to the list.
func (m *match) rewrite(rule *rules.Rule) *Rewrite {
	r := &Rewrite{Number: m.moment.rewrites + 1, Rule: rule, Before: make([]*Line, 0, len(rule.Pattern))}
	for n := m.first; n != m.list.cursor.next; n = n.next {
		r.Before = append(r.Before, n.line)
	}
	r.At = m.list.position - len(r.Before)
	var room [rules.Variables]binding
	bound := room[:0]
	for v, text := range m.bindings.All() {
		bound = append(bound, binding{v, text})
	}
	r.bindings = append(r.bindings, bound...)

	texts := make([]string, len(rule.Replacement))
	for i := range texts {
		texts[i] = rule.Replacement[i].Expand(&m.bindings)
	}
	start, end, texts := trimContext(r.Before, texts)
	changed := r.Before[start:end]
	parents := changed
	if !slices.ContainsFunc(changed, isSignificant) {
		parents = r.Before
	}
	r.After = append(r.After, r.Before[:start]...)
	for _, line := range changed {
		if line.Kind == Comment {
			r.After = append(r.After, line)
		}
	}
	for _, text := range texts {
		r.After = append(r.After, m.pass.newLine(text, parents, r.Number))
	}
	r.After = append(r.After, r.Before[end:]...)
	return r
}

func isSignificant(line *Line) bool { return line.Kind != Comment }

// trimContext finds the lines at either end of a match that the replacement only
// repeats. They stay as they are, with their layout and their origin.
func trimContext(matched []*Line, texts []string) (start, end int, changed []string) {
	end = len(matched)
	for start < end && (matched[start].Kind == Comment || len(texts) > 0 && matched[start].Text == texts[0]) {
		if matched[start].Kind != Comment {
			texts = texts[1:]
		}
		start++
	}
	for start < end && (matched[end-1].Kind == Comment || len(texts) > 0 && matched[end-1].Text == texts[len(texts)-1]) {
		if matched[end-1].Kind != Comment {
			texts = texts[:len(texts)-1]
		}
		end--
	}
	return start, end, texts
}

// newLine makes a line of a replacement, laid out like the lines that it replaces.
func (p *pass) newLine(text string, parents []*Line, rewrite int) *Line {
	indent, first, last := "", parents[0].First, parents[0].Last
	for _, parent := range parents {
		first, last = min(first, parent.First), max(last, parent.Last)
		if indent == "" && parent.Kind != Label && parent.Kind != Comment {
			indent = parent.Raw[:len(parent.Raw)-len(strings.TrimLeft(parent.Raw, " \t"))]
		}
	}
	if labelEnd(text) > 0 {
		indent = ""
	} else if indent == "" {
		indent = "\t"
	}
	p.splitter.inComment = false
	line := p.splitter.statement(indent + text + p.newline)
	line.Rewrite, line.First, line.Last = int32(rewrite), first, last
	return &line
}
