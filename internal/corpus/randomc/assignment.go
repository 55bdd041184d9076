package randomc

import (
	"fmt"
	"strings"
)

// assignment returns an expression that changes an arithmetic object, if one is
// free to be changed.
func (g *generator) assignment(depth int) value {
	p, ok := g.place(writing, (*dataType).isArithmetic)
	if !ok {
		return g.expression(depth)
	}
	return g.update(p, p.value(), depth)
}

// update changes p, whose present value is old.
func (g *generator) update(p place, old value, depth int) value {
	defer func() { g.effects.written |= p.objects }()
	if g.chance(20) {
		op := pick(g, "+", "-")
		if result, ok := compound(old, op, literal(1)); ok && g.chance(50) {
			return result.withText("(%s%s%s)", op, op, p.text)
		} else if ok {
			return old.withText("(%s%s%s)", p.text, op, op)
		}
	}
	var v value
	if op := pick(g, arithmeticOperators...); g.chance(55) {
		v = g.rightOperand(op, depth)
		for operand, tries := v, 0; tries < 6; operand, tries = g.tamed(v), tries+1 {
			if result, ok := compound(old, op, operand); ok {
				return result.withText("(%s %s= %s)", p.text, op, operand.bare())
			}
		}
	} else if depth >= 0 && g.chance(20) {
		v = g.assignment(depth - 1)
	} else {
		v = g.expression(depth)
	}
	v = v.madeStorable(old.typ)
	return v.converted(old.typ).withText("(%s = %s)", p.text, v.bare())
}

// compound returns the value of `old op= operand`, if that is portable.
func compound(old value, op string, operand value) (value, bool) {
	result, verdict := operate(old, op, operand)
	switch {
	case verdict == modular && old.typ.fixed():
		return stored(result.text, old.typ), true
	case verdict == portable && result.storable(old.typ):
		return result.converted(old.typ), true
	}
	return value{}, false
}

// operand returns an expression that may be assigned or passed as a t.
func (g *generator) operand(t *dataType, depth int) (string, bool) {
	switch t.kind {
	case pointerKind:
		return g.address(t.element, addressing), true
	case structKind:
		if depth > 0 && g.chance(40) {
			if call, _, ok := g.call(t.is, depth-1); ok {
				return call, true
			}
		}
		p, ok := g.place(reading, t.is)
		return p.text, ok
	}
	return g.expression(depth).madeStorable(t.scalar).bare(), true
}

// call calls a function whose result is wanted, if the effects and the cost of
// one allow it.
func (g *generator) call(wanted func(*dataType) bool, depth int) (string, *dataType, bool) {
	for _, i := range g.Perm(len(g.functions)) {
		f := g.functions[i]
		does := effects{g.asSeenByCaller(f.effects.read), g.asSeenByCaller(f.effects.written)}
		if !wanted(f.result) || !g.effects.allows(does) || g.cost+f.cost*g.repeats > g.budget {
			continue
		}
		g.cost += f.cost * g.repeats
		args := g.arguments(f, depth, does)
		return fmt.Sprintf("%s(%s)", f.name, strings.Join(args, ", ")), f.result, true
	}
	return "", nil, false
}

// arguments come before the call, so they may read what it writes.
func (g *generator) arguments(f function, depth int, does effects) (args []string) {
	g.sequenced(func() { g.effects = g.effects.and(does) }, func() {
		for _, t := range f.parameters {
			arg, ok := g.operand(t, g.upTo(depth))
			if !ok {
				arg = fmt.Sprintf("(%s)%s", t.name, g.initializer(t))
			}
			args = append(args, arg)
		}
	})
	return args
}

// asSeenByCaller adds all of this function's variables to a set that has callers.
func (g *generator) asSeenByCaller(set objects) objects {
	if set&callers != 0 {
		set |= ^g.globals
	}
	return set
}

func (g *generator) callValue(depth int) value {
	text, t, ok := g.call(func(*dataType) bool { return true }, depth)
	if !ok {
		return g.expression(depth)
	}
	return g.part(place{text: text, typ: t}, (*dataType).isArithmetic).value()
}
