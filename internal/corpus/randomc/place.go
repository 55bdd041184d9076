package randomc

import (
	"fmt"
	"slices"
)

// objects is a set of variables, one bit each.
type objects uint64

const (
	callers     objects = 1 << iota // the variables of other functions, reached through pointer parameters
	firstGlobal                     // later bits follow the order of declaration
)

// effects is what an expression may read and write.
type effects struct{ read, written objects }

func (e effects) and(other effects) effects {
	return effects{e.read | other.read, e.written | other.written}
}

// allows reports whether other may happen in any order with e.
func (e effects) allows(other effects) bool {
	return other.written&(e.read|e.written) == 0 && other.read&e.written == 0
}

type variable struct {
	name   string
	typ    *dataType
	self   objects
	global bool
}

// access is what is done with a place.
type access uint8

const (
	reading access = iota
	writing
	addressing
	addressingGlobal // for a global pointer, which must not be left dangling
)

func (a access) on(set objects) effects {
	switch a {
	case reading:
		return effects{read: set}
	case writing:
		return effects{written: set}
	}
	return effects{}
}

// place is an lvalue.
type place struct {
	text    string
	typ     *dataType
	objects objects // that it may be part of
}

func (p place) value() value { return stored(p.text, p.typ.scalar) }

// walker is a pointer into an array, which has room for a few steps either way.
type walker struct {
	name  string
	array variable
	steps int
}

// walkerSelf stands for the walker among the objects.
const walkerSelf objects = 1 << 63

// targets returns the variables that a pointer may point into.
func (g *generator) targets(pointer variable) objects {
	var set objects
	if !pointer.global {
		set = callers
	}
	for _, v := range g.variables {
		if v.typ.kind != pointerKind && (v.global || !pointer.global) && v.typ.leadsTo(pointer.typ.element.is) {
			set |= v.self
		}
	}
	return set
}

// place picks an lvalue of a wanted type that the expression so far leaves free
// for the access. One that is to be written is only marked as read, so that the
// value for it may read but not write it. The caller then marks it written.
func (g *generator) place(how access, wanted func(*dataType) bool) (place, bool) {
	if p, ok := g.walk(how, wanted); ok {
		return p, true
	}
	for _, i := range g.Perm(len(g.variables)) {
		v := g.variables[i]
		if !v.typ.leadsTo(wanted) || how == addressingGlobal && !v.global {
			continue
		}
		p, needs := place{v.name, v.typ, v.self}, effects{}
		if v.typ.kind == pointerKind && !wanted(v.typ) {
			p.objects, needs.read = g.targets(v), v.self
		}
		if needs = needs.and(how.on(p.objects)); g.effects.allows(needs) {
			g.effects.read |= needs.read | needs.written
			return g.part(p, wanted), true
		}
	}
	return place{}, false
}

// walk may return an element by way of the walker, which it moves.
func (g *generator) walk(how access, wanted func(*dataType) bool) (place, bool) {
	w := g.walker
	if w == nil || w.steps == 0 || how > writing || !w.array.typ.element.leadsTo(wanted) || g.chance(30) ||
		!g.effects.allows(how.on(w.array.self).and(effects{written: walkerSelf})) {
		return place{}, false
	}
	w.steps--
	g.effects = g.effects.and(effects{read: w.array.self, written: walkerSelf})
	form := pick(g, "(*%s++)", "(*%s++)", "(*--%s)", "(*--%s)", "(*++%s)", "(*%s--)", "%s[-1]", "%s[1]")
	return g.part(place{fmt.Sprintf(form, w.name), w.array.typ.element, w.array.self}, wanted), true
}

// part goes down through pointers, arrays and structs to a wanted type.
func (g *generator) part(p place, wanted func(*dataType) bool) place {
	for !wanted(p.typ) {
		switch t := p.typ; t.kind {
		case pointerKind:
			p.text, p.typ = "(*"+p.text+")", t.element
		case arrayKind:
			p.text, p.typ = fmt.Sprintf("%s[%s]", p.text, g.index(t.length).bare()), t.element
		default:
			order := g.Perm(len(t.members))
			i := order[slices.IndexFunc(order, func(i int) bool { return t.members[i].leadsTo(wanted) })]
			p.text, p.typ = fmt.Sprintf("%s.m%d", p.text, i), t.members[i]
		}
	}
	return p
}

// index returns a value from 0 to length-1, which is all ones in binary.
func (g *generator) index(length int) value {
	if len(g.counters) > 0 && g.chance(50) {
		if counter := pick(g, g.counters...); counter.span.high < float64(length) {
			return counter
		}
	}
	if g.chance(55) {
		return literal(g.Int64N(int64(length)))
	}
	return g.masked(g.expression(g.IntN(2)), int64(length-1))
}

// address returns a pointer to some t.
func (g *generator) address(t *dataType, how access) string {
	p, ok := g.place(how, t.is)
	if !ok {
		panic("randomc: no global of type " + t.name) // pointers are only declared to types that one has
	}
	return "&" + p.text
}
