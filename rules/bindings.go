package rules

import (
	"fmt"
	"iter"
	"strconv"
)

// A rule's variables are %0 to %9, and then copt's fresh labels.
const (
	FirstLabel   = 10
	Variables    = FirstLabel + len(labelLetters)
	labelLetters = "LMN"
)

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

func (b *Bindings) need(v int) (string, error) {
	if !b.bound.has(v) {
		return "", fmt.Errorf("nothing binds %%%d", v)
	}
	return b.values[v], nil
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

// ClearLabels unbinds %L, %M and %N.
func (b *Bindings) ClearLabels() { b.bound &= 1<<FirstLabel - 1 }

// MakeLabels binds each label that t uses to the next number, unless it is bound.
func (b *Bindings) MakeLabels(t *Template, made *int) {
	for i := range t.Parts {
		if v := t.Parts[i].Var; v >= FirstLabel && !b.bound.has(v) {
			*made++
			b.Set(v, strconv.Itoa(*made))
		}
	}
}

// Canonical returns the bindings in a form that == can compare.
func (b *Bindings) Canonical() (canonical Bindings) {
	for v, text := range b.All() {
		canonical.Set(v, text)
	}
	return canonical
}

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
