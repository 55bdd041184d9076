package rules

import (
	"iter"
	"strings"
)

// Template is text with variables: a line of a pattern or of a replacement, or
// an argument of a condition.
type Template struct {
	Text  string // as written, less the blanks that do not count
	Parts []Part
}

// PartKind tells what a part of a template is.
type PartKind uint8

// The kinds of part.
const (
	Literal  PartKind = iota
	Variable          // %1
	Class             // %1[bwl]
)

// Part is a run of literal text or a variable.
type Part struct {
	Kind       PartKind
	Var        int
	Optional   bool   // a Class may match nothing
	Text       string // a Literal's text; a Class's characters; those at which a Variable stops
	Start, End int    // where the template's Text spells the part
}

// LoneVariable returns the variable that is the whole template, if one is.
func (t *Template) LoneVariable() (int, bool) {
	if len(t.Parts) == 1 && t.Parts[0].Kind == Variable {
		return t.Parts[0].Var, true
	}
	return 0, false
}

// Expand returns the template's text with its variables replaced.
func (t *Template) Expand(b *Bindings) string {
	if len(t.Parts) == 1 {
		return t.Parts[0].Expand(b)
	}
	var room [64]byte
	text := room[:0]
	for i := range t.Parts {
		text = append(text, t.Parts[i].Expand(b)...)
	}
	return string(text)
}

// Expand returns the text that the part stands for.
func (p *Part) Expand(b *Bindings) string {
	if p.Kind == Literal {
		return p.Text
	}
	value, _ := b.Get(p.Var)
	return value
}

// Variables is how many variables a rule has: %0 to %9.
const Variables = 10

// varSet is a set of variables, a bit for each.
type varSet uint16

func (s varSet) has(v int) bool    { return s&(1<<v) != 0 }
func (s varSet) with(v int) varSet { return s | 1<<v }

// Bindings holds the text of each variable bound so far.
type Bindings struct {
	bound  varSet
	values [Variables]string
}

// Get returns the text of variable v, and whether it is bound.
func (b *Bindings) Get(v int) (string, bool) {
	if !b.bound.has(v) {
		return "", false
	}
	return b.values[v], true
}

// Set binds variable v, whether or not it was bound.
func (b *Bindings) Set(v int, text string) {
	b.bound, b.values[v] = b.bound.with(v), text
}

// Unify binds variable v to text, or if it is bound reports whether it is to text.
func (b *Bindings) Unify(v int, text string) bool {
	if b.bound.has(v) {
		return b.values[v] == text
	}
	b.Set(v, text)
	return true
}

// Clear unbinds every variable.
func (b *Bindings) Clear() { b.bound = 0 }

// All yields the bound variables in order.
func (b *Bindings) All() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for v, value := range b.values {
			if b.bound.has(v) && !yield(v, value) {
				return
			}
		}
	}
}

// findStops tells each variable of a pattern line where its text ends: at the
// first character that could begin the rest of the line.
func (t *Template) findStops() {
	for i := range t.Parts {
		if t.Parts[i].Kind != Variable {
			continue
		}
		var stops strings.Builder
		for _, next := range t.Parts[i+1:] {
			if next.Kind == Literal {
				stops.WriteString(next.Text[:1])
			} else if next.Kind == Class {
				stops.WriteString(next.Text)
			}
			if !next.Optional {
				break
			}
		}
		t.Parts[i].Text = stops.String()
	}
}
