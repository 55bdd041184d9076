package check

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/peep/peep/rules"
)

// rule is a rule with what the check has worked out about it.
type rule struct {
	*rules.Rule
	index    int
	tests    []*test
	settings []setting
	numeric  []int // the variables that it computes with
	numbers  []int // those that its tests name

	pattern, replacement []outline

	witness []string // lines on which it fires when it is alone, if any were found
	legal   bool     // the machine has those lines
	idle    bool     // it is excluded or faulty, so that it plays no further part
	thefts  []theft  // of the matches of other rules
	looping bool     // a loop that it is in has been reported
}

// setting is a test of --cpu, --compiler or --opt.
type setting struct {
	text, name, value string
	negated           bool
}

// implies reports whether t holds under all settings under which s does.
func (s setting) implies(t setting) bool {
	if s.name != t.name {
		return false
	} else if s.value == t.value {
		return s.negated == t.negated
	}
	return !s.negated && t.negated && s.name != "opt" // there may be several options
}

func (s setting) opposite() setting {
	s.negated = !s.negated
	return s
}

var integer = regexp.MustCompile(`-?\b(0x[[:xdigit:]]+|\d+)`)

func newRule(r *rules.Rule, index int) *rule {
	this := &rule{
		Rule: r, index: index, tests: conjuncts(r.Condition, r.Notation),
		pattern: outlines(r.Pattern), replacement: outlines(r.Replacement),
	}
	for c := range r.Condition.Calls() {
		if found := coptSetting.FindStringSubmatch(c.Text); found != nil && r.Notation == rules.Copt {
			this.settings = append(this.settings, setting{c.Text, found[2], found[3], found[1] != ""})
		}
	}
	this.leaves(func(t *test) {
		if t.kind == rules.Equal || t.set() != nil || t.needs() != 0 || t.textual() {
			return
		}
		this.numeric = append(this.numeric, variablesOf(t.inputs)...)
		for _, text := range integer.FindAllString(coptVariable.ReplaceAllString(t.source.Text, ""), -1) {
			if n, err := strconv.ParseInt(text, 0, 0); err == nil {
				this.numbers = append(this.numbers, int(n))
			}
		}
	})
	for _, line := range r.Replacement {
		for _, part := range line.Parts {
			if part.Kind == rules.Computed && r.Notation == rules.Copt {
				this.numeric = append(this.numeric, variablesOf(directive(&rules.Condition{Text: line.Text[part.Start:part.End]})[0].inputs)...)
			}
		}
	}
	return this
}

func (t *test) textual() bool {
	return slices.Contains([]string{"startswith", "endswith", "contains", "offsetexpr"}, t.name)
}

func (r *rule) leaves(visit func(*test)) {
	for _, t := range r.tests {
		t.leaves(visit)
	}
}

// rewrites reports whether the rule takes away the lines that it matches.
func (r *rule) rewrites() bool { return !r.idle && !r.Activates }

// kept returns how many lines at the start of the pattern the replacement repeats.
func (r *rule) kept() (n int) {
	translates := false
	r.leaves(func(t *test) { translates = translates || t.replaces })
	samePart := func(a, b rules.Part) bool {
		return a.Kind == rules.Literal && b.Kind == rules.Literal && a.Text == b.Text || a.HasVariable() && b.HasVariable() && a.Var == b.Var
	}
	for !translates && n < min(len(r.Pattern), len(r.Replacement)) && slices.EqualFunc(r.Pattern[n].Parts, r.Replacement[n].Parts, samePart) {
		n++
	}
	return n
}

// outline is the fixed text at the ends of a line, in lower case.
type outline struct {
	head, tail string
	whole      bool // the line has nothing else
}

func outlines(lines []rules.Template) []outline {
	all := make([]outline, len(lines))
	for i, line := range lines {
		all[i].whole = true
		for _, part := range line.Parts {
			if part.Kind != rules.Literal {
				all[i].whole, all[i].tail = false, ""
			} else if all[i].tail += strings.ToLower(part.Text); all[i].whole {
				all[i].head = all[i].tail
			}
		}
	}
	return all
}

// meets reports false only if no text fits both outlines.
func (a outline) meets(b outline) bool {
	return a.fits(b) || b.fits(a) || !a.whole && !b.whole &&
		(strings.HasPrefix(a.head, b.head) || strings.HasPrefix(b.head, a.head)) &&
		(strings.HasSuffix(a.tail, b.tail) || strings.HasSuffix(b.tail, a.tail))
}

func (a outline) fits(b outline) bool {
	if b.whole {
		return a.whole && a.head == b.head
	}
	return a.whole && strings.HasPrefix(a.head, b.head) && strings.HasSuffix(a.tail, b.tail)
}

// overlap returns the lines that lie side by side when b starts at line shift of
// a. The shift is negative if b starts earlier.
func overlap[Line outline | term](a, b []Line, shift int) (ofA, ofB []Line) {
	a, b = a[max(shift, 0):], b[max(-shift, 0):]
	n := min(len(a), len(b))
	return a[:n], b[:n]
}

func mayOverlap(a, b []outline, shift int) bool {
	a, b = overlap(a, b, shift)
	return slices.EqualFunc(a, b, outline.meets)
}

// overhang returns the lines of b that lie before and after all those of a.
func overhang[Line outline | term](a, b []Line, shift int) (before, after []Line) {
	return b[:max(-shift, 0)], b[min(len(a)-shift, len(b)):]
}
