// Package rules is the model of a peephole rule, the parsers that read rule
// files into it, and the rule sets that ship with peep.
package rules

import "github.com/peep/peep/internal/diag"

// MaxRules is the most rules that one file may hold.
const MaxRules = 100_000

// File is a parsed rule file.
type File struct {
	Name  string
	Text  string
	Rules []*Rule
}

// Rule replaces lines that match its pattern, if its condition holds.
type Rule struct {
	Name        string // as given, or else file:line
	Named       bool   // whether the author gave the name
	Pos         diag.Pos
	Explanation string // the comment above the rule, on one line
	Source      string // the rule as written, with that comment

	Pattern     []Template
	Condition   *Condition // nil if there is none
	Replacement []Template

	offset int // of Source in the file
}

// Place returns the rule's file and line.
func (r *Rule) Place() string {
	return diag.Pos{File: r.Pos.File, Line: r.Pos.Line}.String()
}

// Title returns the rule's name with its place, unless the name is the place.
func (r *Rule) Title() string {
	if !r.Named {
		return r.Name
	}
	return r.Name + " (" + r.Place() + ")"
}

// Needs returns what the rule's condition must know beyond the bindings.
func (r *Rule) Needs() Needs {
	var needs Needs
	for call := range r.Condition.Calls() {
		if call.Builtin != nil {
			needs |= call.Builtin.Needs
		}
	}
	return needs
}
