package randomc

import (
	"fmt"
	"strings"
)

var (
	arithmeticOperators = strings.Fields("+ + + - - - * * / % & | ^ << >>")
	comparisonOperators = strings.Fields("== != < <= > >=")

	// boundaries are where instructions change their form, and types their sign.
	boundaries = []int64{0, 0, 1, 1, 2, 4, 8, 16, 64, 128, 256, 1 << 15, 1 << 16, 1 << 24, 1 << 31, 1 << 32}
)

func (g *generator) expression(depth int) value {
	g.cost += g.repeats
	if depth <= 0 {
		return g.leaf()
	}
	switch n := g.IntN(100); {
	case n < 42:
		op := pick(g, arithmeticOperators...)
		return g.binary(g.expression(depth-1), op, g.rightOperand(op, depth-1))
	case n < 50:
		return g.condition(depth)
	case n < 56:
		return g.unary(g.expression(depth - 1))
	case n < 63:
		return g.expression(depth - 1).cast(pick(g, scalarTypes...))
	case n < 69:
		return g.conditional(depth - 1)
	case n < 81:
		return g.assignment(depth - 1)
	case n < 83:
		first, second := g.inOrder(func() value { return g.assignment(depth - 1) }, depth-1)
		return second.withText("(%s, %s)", first.bare(), second.bare())
	case n < 93:
		return g.callValue(depth - 1)
	}
	return g.leaf()
}

func (g *generator) leaf() value {
	if len(g.counters) > 0 && g.chance(10) {
		return pick(g, g.counters...)
	}
	if g.chance(80) {
		if p, ok := g.place(reading, (*dataType).isArithmetic); ok {
			return p.value()
		}
	}
	if g.chance(10) {
		return g.floatingConstant()
	}
	return g.constant()
}

func (g *generator) constant() value {
	n := pick(g, boundaries...) + pick[int64](g, -1, 0, 0, 0, 1)
	if g.chance(35) {
		n = g.Int64N(1 << g.IntN(33))
	}
	if n < 1<<31 && g.chance(20) {
		n = -n
	}
	v := literal(min(n, 1<<32-1))
	if n >= 0 && g.chance(20) {
		for _, suffix := range []struct {
			text string
			typ  *dataType
		}{{"u", uintType}, {"L", longType}, {"UL", ulongType}}[g.IntN(3):] {
			if v.exactIn(suffix.typ.scalar) {
				return v.converted(suffix.typ.scalar).withText("%s%s", v.text, suffix.text)
			}
		}
	}
	return v
}

func (g *generator) floatingConstant() value {
	x := float64(g.IntN(65)-32) / pick(g, 1.0, 2, 4)
	v := value{fmt.Sprintf("(%.2f)", x), doubleType.scalar, span{x, x}, storedFraction}
	if g.chance(50) {
		return v.converted(floatType.scalar).withText("(%.2ff)", x)
	}
	return v
}

// rightOperand returns a shift count for a shift, and no zero for a division.
func (g *generator) rightOperand(op string, depth int) value {
	switch {
	case isShift(op) && g.chance(60):
		return literal(g.Int64N(pick[int64](g, 4, 9, 17, 32)))
	case isShift(op):
		return g.masked(g.expression(depth), pick[int64](g, 3, 7, 15, 31))
	case op != "/" && op != "%":
		return g.expression(g.upTo(depth))
	case g.chance(50):
		return literal(pick[int64](g, 1, -1, 2, -2, 3, 4, 7, 8, -8, 10, 256, 1000, 1<<16, 100003, 1<<31+1))
	}
	divisor := g.binary(g.masked(g.expression(depth), pick[int64](g, 7, 255, 1<<15-1, 1<<32-1)), "|", literal(1))
	if g.chance(25) {
		return g.unary(divisor)
	}
	return divisor
}

// masked returns v & mask.
func (g *generator) masked(v value, mask int64) value {
	if result, verdict := operate(v, "&", literal(mask)); verdict == portable {
		return result
	}
	result, _ := operate(v.cast(uint32Type), "&", literal(mask))
	return result
}

// tamed returns v, or v in another type or a smaller span.
func (g *generator) tamed(v value) value {
	switch n := g.IntN(10); {
	case n < 3:
		return v
	case n < 8:
		return v.cast(pick(g, integerTypes...))
	case n < 9:
		if result, verdict := operate(v, "%", literal(pick[int64](g, 10, 100, 181))); verdict == portable {
			return result
		}
	}
	return g.masked(v, pick[int64](g, 15, 127, 255, 1023))
}

// agree returns a and b, tamed until op on them is portable, and the result. A
// result that is only modular is cast to a type that keeps the agreed bits.
func (g *generator) agree(a value, op string, b value) (x, y, result value, ok bool) {
	x, y = a, b
	for range 12 {
		result, verdict := operate(x, op, y)
		if verdict == modular {
			t := pick(g, fixedTypes[:result.typ.shapes[0].bits/8+2]...)
			return x, y, stored("("+t.name+")"+result.text, t.scalar), true
		}
		if verdict == portable {
			return x, y, result, true
		}
		if x = g.tamed(a); !isShift(op) {
			y = g.tamed(b)
		}
	}
	x, y = a.cast(uint32Type), b.cast(uint32Type)
	result, verdict := operate(x, op, y)
	return x, y, result, verdict == portable
}

func (g *generator) binary(a value, op string, b value) value {
	if a.typ.floating() && op == "/" {
		half := a.withText("(%s / 2)", a.text)
		half.span, half.fraction = span{a.span.low / 2, a.span.high / 2}, a.fraction+1
		if half.exactIn(a.typ) {
			return g.binary(half, "-", b)
		}
	}
	if _, _, result, ok := g.agree(a, op, b); ok {
		return result
	}
	return g.binary(a, "^", b)
}

// unary returns -v or ~v, which are typed as 0-v and -1-v are.
func (g *generator) unary(v value) value {
	op, minuend := "-", literal(0)
	if !v.typ.floating() && g.chance(50) {
		op, minuend = "~", literal(-1)
	}
	result, verdict := operate(minuend, "-", v)
	if verdict != portable {
		return g.unary(v.cast(pick(g, scalarTypes...)))
	}
	return result.withText("(%s%s)", op, v.text)
}

// inOrder makes two expressions with a sequence point between them, so that the
// second is free to use what the first has changed.
func (g *generator) inOrder(makeFirst func() value, depth int) (first, second value) {
	g.sequenced(func() { first = makeFirst() }, func() { second = g.expression(depth) })
	return first, second
}

// sequenced makes parts of an expression that never happen at the same time.
func (g *generator) sequenced(parts ...func()) {
	before, all := g.effects, g.effects
	for _, part := range parts {
		g.effects = before
		part()
		all = all.and(g.effects)
	}
	g.effects = all
}

func (g *generator) condition(depth int) value {
	switch n := g.IntN(100); {
	case n < 20 && depth > 0:
		var a, b value
		g.sequenced(func() { a = g.test(depth - 1) }, func() { b = g.test(depth - 1) })
		return truth(fmt.Sprintf("(%s %s %s)", a.text, pick(g, "&&", "||"), b.text))
	case n < 28:
		return truth("(!" + g.test(depth-1).text + ")")
	case n < 45:
		return g.binary(g.expression(depth-1), pick(g, comparisonOperators...), literal(0))
	case n < 50:
		t := pick(g, g.pointees...)
		return truth(fmt.Sprintf("(%s == %s)", g.address(t, addressing), g.address(t, addressing)))
	}
	return g.binary(g.expression(depth-1), pick(g, comparisonOperators...), g.expression(depth-2))
}

// test returns something to branch on.
func (g *generator) test(depth int) value {
	if g.chance(25) {
		return g.expression(depth)
	}
	return g.condition(depth)
}

func (g *generator) conditional(depth int) value {
	var test, a, b value
	g.sequenced(func() { test = g.test(depth) }, func() { a = g.expression(depth) }, func() { b = g.expression(depth) })
	a, b, result, _ := g.agree(a, ":", b)
	return result.withText("(%s ? %s : %s)", test.text, a.text, b.text)
}

// deep returns an expression whose left operands outnumber any machine's registers.
func (g *generator) deep() value {
	v := g.expression(2)
	for range 8 + g.IntN(10) {
		v = g.binary(g.expression(g.IntN(2)), pick(g, "+", "-", "-", "^", "*"), v)
	}
	return v
}
