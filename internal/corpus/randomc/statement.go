package randomc

import "fmt"

const (
	maxLoopDepth = 2
	walkedLength = 8 // of an array that a walker may step through
)

// full starts a full expression, and makes it with build.
func (g *generator) full(build func()) {
	g.effects = effects{read: g.readOnly}
	build()
	g.function.effects = g.function.effects.and(g.effects)
}

// fullText returns the text of a full expression.
func (g *generator) fullText(build func(depth int) value) (text string) {
	g.full(func() { text = build(1 + g.IntN(3)).bare() })
	return text
}

// block makes the statements that follow an opening brace.
func (g *generator) block(depth int) {
	g.indent++
	for range 1 + g.IntN(3) {
		g.statement(depth)
	}
	g.indent--
}

func (g *generator) statement(depth int) {
	if depth == 0 || g.cost > g.budget || g.chance(62) {
		g.simpleStatement()
		return
	}
	switch n := g.IntN(100); {
	case n < 30:
		g.ifStatement(depth - 1)
	case n < 55 && len(g.counters) < maxLoopDepth:
		g.loop(depth - 1)
	case n < 67:
		g.switchStatement(depth - 1)
	case n < 75:
		g.labels++
		label := g.labels
		g.line("if (%s) goto L%d;", g.fullText(g.test), label)
		g.statement(depth - 1)
		g.line("L%d:;", label)
	case n < 83 && len(g.counters) > 0:
		g.line("if (%s) %s;", g.fullText(g.test), pick(g, "break", "continue"))
	default:
		g.walkStatements()
	}
}

func (g *generator) simpleStatement() {
	switch n := g.IntN(100); {
	case n < 50:
		g.line("%s;", g.fullText(g.assignment))
	case n < 62:
		g.full(func() { g.note(g.expression(1 + g.IntN(3))) })
	case n < 65:
		g.full(func() { g.note(g.deep()) })
	case n < 72:
		g.line("%s;", g.fullText(g.callValue))
	case n < 86:
		g.full(g.guardedUpdate)
	default:
		g.full(g.copyStatement)
	}
}

// note adds a value to the checksum.
func (g *generator) note(v value) {
	if v.typ.floating() {
		v.text = "(int32_t)" + v.text
	}
	g.line("note(%s);", v.bare())
}

// guardedUpdate changes a variable only if it is small, which allows the signed
// and floating arithmetic that might otherwise overflow.
func (g *generator) guardedUpdate() {
	v := pick(g, g.variables...)
	if !v.typ.isArithmetic() || !g.effects.allows(effects{written: v.self}) {
		g.line("%s;", g.assignment(1).bare())
		return
	}
	p := place{v.name, v.typ, v.self}
	old := p.value()
	limit := min(old.span.high, pick(g, 30.0, 100, 500, 30000))
	old.span = span{max(old.span.low, -limit), limit}
	g.effects.read |= v.self
	g.line("if (%s <= %.0f && %s >= %.0f)", v.name, old.span.high, v.name, old.span.low)
	g.indent++
	if update := g.update(p, old, 1); g.chance(30) {
		g.note(update)
	} else {
		g.line("%s;", update.bare())
	}
	g.indent--
}

// copyStatement assigns a struct or a pointer.
func (g *generator) copyStatement() {
	kind := pick(g, structKind, pointerKind)
	p, ok := g.place(writing, func(t *dataType) bool { return t.kind == kind })
	if !ok {
		return
	}
	if kind == pointerKind && p.objects&g.globals != 0 {
		g.line("%s = %s;", p.text, g.address(p.typ.element, addressingGlobal))
	} else if source, ok := g.operand(p.typ, 2); ok {
		g.line("%s = %s;", p.text, source)
	}
	g.effects.written |= p.objects
}

func (g *generator) ifStatement(depth int) {
	g.line("if (%s) {", g.fullText(g.test))
	g.block(depth)
	if g.chance(8) {
		g.indent++
		g.returnStatement()
		g.indent--
	}
	if g.chance(50) {
		g.line("} else {")
		g.block(depth)
	}
	g.line("}")
}

func (g *generator) returnStatement() {
	g.full(func() {
		result, _ := g.operand(g.function.result, 2) // nothing has been written, so there is one
		g.line("return %s;", result)
	})
}

// loop counts with a variable that nothing else may change.
func (g *generator) loop(depth int) {
	turns, t := 2+g.IntN(3), pick(g, integerTypes...)
	i := fmt.Sprintf("i%d", len(g.counters))
	form := pick(g,
		[2]string{"for (%[1]s = 0; %[2]s < %[3]d; %[2]s++) {", "}"},
		[2]string{"for (%[1]s = %[3]d; %[2]s-- > 0;) {", "}"},
		[2]string{"{ %[1]s = %[3]d; while (%[2]s--) {", "} }"},
		[2]string{"{ %[1]s = %[3]d; do { --%[2]s;", "} while (" + i + "); }"})
	g.line(form[0], t.declare(i), i, turns)
	g.counters = append(g.counters, value{text: i, typ: t.scalar, span: span{0, float64(turns - 1)}})
	g.repeats *= turns
	g.block(depth)
	g.repeats /= turns
	g.counters = g.counters[:len(g.counters)-1]
	g.line("%s", form[1])
}

func (g *generator) switchStatement(depth int) {
	const values = 8
	first, stride := pick[int64](g, 0, 0, -3, 125, 1000), pick[int64](g, 1, 1, 1, 3, 1000, 70000)
	g.line("switch (%s) {", g.fullText(func(depth int) value {
		v := g.masked(g.expression(depth-1), values-1).cast(pick(g, intType, longType))
		if stride > 1 {
			v = g.binary(v, "*", literal(stride))
		}
		if first != 0 {
			v = g.binary(v, "+", literal(first))
		}
		return v
	}))
	for _, n := range g.Perm(values + 1)[:2+g.IntN(5)] {
		if n == values {
			g.line("default:;")
		} else {
			g.line("case %d:;", first+int64(n)*stride)
		}
		g.indent++
		if g.chance(70) {
			g.statement(depth / 2)
		}
		if g.chance(70) {
			g.line("break;")
		}
		g.indent--
	}
	g.line("}")
}

// walkStatements step a pointer through an array, as autoincrement would.
func (g *generator) walkStatements() {
	for _, i := range g.Perm(len(g.variables)) {
		if array := g.variables[i]; array.typ.length == walkedLength {
			g.walker = &walker{name: "w", array: array, steps: walkedLength/2 - 1}
			g.line("{")
			g.indent++
			g.line("%s = %s + %d;", array.typ.element.declare("*w"), array.name, walkedLength/2)
			for range 2 {
				g.line("%s;", g.fullText(g.assignment))
			}
			g.line("note(w - %s);", array.name)
			g.indent--
			g.line("}")
			g.walker = nil
			return
		}
	}
}
