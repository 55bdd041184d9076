// Package randomc writes random C programs that end soon, have no undefined
// behaviour, and print the same on every data model.
//
// Each expression carries its type on each model and the span of its values. An
// operation that might overflow, or differ between models, has its operands cut
// down until it cannot. Each full expression also carries the variables that it
// may read and write, so that no result depends on the order of evaluation.
package randomc

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// The checksum is a sum, so that the order of calls within an expression does
// not matter. It hashes with shifts, which every machine does quickly.
const prelude = `#include <stdint.h>
#include <stdio.h>

uint32_t checksum;

void note(uint32_t n)
{
    checksum += (n << 7 | n >> 25) ^ (n + 1);
}
`

type function struct {
	name       string
	result     *dataType
	parameters []*dataType
	effects    effects // on the globals and on callers
	cost       int     // roughly, the operators that a call evaluates
}

type generator struct {
	*rand.Rand
	out    strings.Builder
	indent int

	scalars   []*dataType // the few that this program favours, so that pointers meet
	structs   []*dataType
	pointees  []*dataType // the types that some global has or holds
	functions []function
	variables []variable
	globals   objects

	// The function being made.
	function     function
	readOnly     objects
	counters     []value
	walker       *walker
	labels       int
	cost, budget int
	repeats      int // how often the loops around may repeat what is made now

	effects effects // of the full expression being made
}

// Program returns the program for a seed. It reads no input and exits with 0.
func Program(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.line("/* Random program %d. */\n%s", seed, prelude)
	for range 3 + g.IntN(4) {
		g.scalars = append(g.scalars, pick(g, scalarTypes...))
	}
	for range 1 + g.IntN(2) {
		g.defineStruct()
	}
	g.defineGlobals()
	for range 4 {
		g.defineFunction()
	}
	g.defineMain()
	return g.out.String()
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

// upTo returns a depth that is no greater than depth, or 0.
func (g *generator) upTo(depth int) int { return g.IntN(max(depth, 0) + 1) }

func (g *generator) line(format string, args ...any) {
	g.out.WriteString(strings.Repeat("    ", g.indent) + fmt.Sprintf(format, args...) + "\n")
}

func (g *generator) scalarType() *dataType {
	if g.chance(20) {
		return pick(g, scalarTypes...)
	}
	return pick(g, g.scalars...)
}

func arrayOf(element *dataType, length int) *dataType {
	return &dataType{kind: arrayKind, element: element, length: length}
}

func (g *generator) pointerType() *dataType {
	return &dataType{kind: pointerKind, element: pick(g, g.pointees...)}
}

func (g *generator) defineStruct() {
	t := &dataType{kind: structKind, name: fmt.Sprintf("struct s%d", len(g.structs))}
	g.line("%s {", t.name)
	for i := range 1 + g.IntN(5) {
		member := g.scalarType()
		switch n := g.IntN(100); {
		case n < 20:
			member = &dataType{kind: fieldKind, name: "unsigned", scalar: integer(false, 1+g.IntN(16))}
		case n < 35:
			member = &dataType{kind: fieldKind, name: "signed int", scalar: integer(true, 1+g.IntN(16))}
		case n < 45:
			member = arrayOf(member, 2)
		case n < 52 && len(g.structs) > 0:
			member = g.structs[0]
		}
		t.members = append(t.members, member)
		g.line("    %s;", member.declare(fmt.Sprintf("m%d", i)))
	}
	g.line("};\n")
	g.structs = append(g.structs, t)
}

func (g *generator) declare(prefix string, t *dataType) variable {
	v := variable{name: fmt.Sprint(prefix, len(g.variables)), typ: t, self: firstGlobal << len(g.variables), global: prefix == "g"}
	if v.global {
		g.globals |= v.self
	}
	g.variables = append(g.variables, v)
	return v
}

// initializer returns constants for an object of any type but a pointer.
func (g *generator) initializer(t *dataType) string {
	var parts []string
	switch {
	case t.isArithmetic() && t.scalar.floating():
		return g.floatingConstant().bare()
	case t.isArithmetic():
		return g.constant().madeStorable(t.scalar).bare()
	case t.kind == arrayKind:
		for range t.length - g.IntN(2) {
			parts = append(parts, g.initializer(t.element))
		}
	}
	for _, member := range t.members {
		parts = append(parts, g.initializer(member))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func (g *generator) defineGlobals() {
	define := func(t *dataType) variable {
		v := g.declare("g", t)
		g.line("%s%s = %s;", pick(g, "", "static "), t.declare(v.name), g.initializer(t))
		return v
	}
	var pointed []variable
	for _, t := range slices.Concat(g.structs, g.scalars) {
		pointed, g.pointees = append(pointed, define(t)), append(g.pointees, t)
	}
	define(g.scalarType())
	define(arrayOf(g.scalarType(), walkedLength))
	define(arrayOf(pick(g, g.scalars...), walkedLength))
	define(pick(g, arrayOf(g.structs[0], 2), arrayOf(arrayOf(g.scalarType(), 2), 4)))
	for range 3 {
		target := pick(g, pointed...)
		pointer := g.declare("g", &dataType{kind: pointerKind, element: target.typ})
		g.line("%s = &%s;", pointer.typ.declare(pointer.name), target.name)
	}
}

// valueType returns a type that can be passed and returned.
func (g *generator) valueType() *dataType {
	if g.chance(20) {
		return pick(g, g.structs...)
	}
	return g.scalarType()
}

func (g *generator) defineFunction() {
	globals := len(g.variables)
	g.function = function{name: fmt.Sprint("f", len(g.functions)), result: g.valueType()}
	g.cost, g.budget, g.repeats = 0, 200<<len(g.functions), 1

	// A function that changes only its own variables can be called almost anywhere.
	g.readOnly = 0
	if len(g.functions) == 0 || len(g.functions) == 1 && g.chance(50) {
		g.readOnly = g.globals | callers
	}

	g.line("\n%s(%s)\n{", g.function.result.declare(g.function.name), g.defineParameters())
	g.indent++
	for range 2 + g.IntN(4) {
		g.defineLocal()
	}
	for range 2 + 2*len(g.functions) {
		g.statement(2)
	}
	for _, v := range g.variables[globals:] {
		if v.typ.isArithmetic() {
			g.note(stored(v.name, v.typ.scalar))
		}
	}
	g.returnStatement()
	g.indent--
	g.line("}")

	f, outside := g.function, g.globals|callers
	f.cost, f.effects = g.cost, effects{f.effects.read & outside, f.effects.written & outside}
	g.functions, g.variables = append(g.functions, f), g.variables[:globals]
}

func (g *generator) defineParameters() string {
	var declarations []string
	for range pick(g, 1, 1, 2, 2, 3, 4, 8) {
		t := g.valueType()
		if g.chance(25) {
			t = g.pointerType()
		}
		g.function.parameters = append(g.function.parameters, t)
		declarations = append(declarations, t.declare(g.declare("p", t).name))
	}
	return strings.Join(declarations, ", ")
}

func (g *generator) defineLocal() {
	t := pick(g, g.valueType(), g.valueType(), g.valueType(), g.pointerType(), arrayOf(g.scalarType(), 4))
	var initial string
	if t.kind == pointerKind || t.isArithmetic() {
		g.full(func() { initial, _ = g.operand(t, g.IntN(2)) })
	} else {
		initial = g.initializer(t)
	}
	g.line("%s = %s;", t.declare(g.declare("v", t).name), initial)
}

// defineMain calls every function, and prints the checksum after each call and
// the globals at the end.
func (g *generator) defineMain() {
	g.line("\nint main(void)\n{")
	g.indent++
	g.readOnly, g.budget = 0, 0
	g.line("for (int turn = 0; turn < 2; turn++) {")
	g.indent++
	for _, f := range g.functions {
		g.full(func() {
			call := fmt.Sprintf("%s(%s)", f.name, strings.Join(g.arguments(f, 0, f.effects), ", "))
			g.note(g.part(place{text: call, typ: f.result}, (*dataType).isArithmetic).value())
		})
		g.line(`printf("%s %%08lx\n", (unsigned long)checksum);`, f.name)
	}
	g.indent--
	g.line("}")
	for _, v := range g.variables {
		var formats, args string
		v.typ.leaves(v.name, func(name string, t *dataType) {
			switch {
			case t.scalar.floating():
				formats, args = formats+" %ld/4", args+", (long)(4 * "+name+")"
			case t.scalar.span().low < 0:
				formats, args = formats+" %ld", args+", (long)"+name
			default:
				formats, args = formats+" %lu", args+", (unsigned long)"+name
			}
		})
		if args != "" {
			g.line(`printf("%s%s\n"%s);`, v.name, formats, args)
		}
	}
	g.line("return 0;")
	g.indent--
	g.line("}")
}
