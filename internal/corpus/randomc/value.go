package randomc

import (
	"fmt"
	"math"
	"math/bits"
	"strings"
)

// span is a range of numbers. It is exact as far as any portable value reaches.
type span struct{ low, high float64 }

func (s span) within(outer span) bool { return outer.low <= s.low && s.high <= outer.high }
func (s span) magnitude() float64     { return max(-s.low, s.high) }
func (s span) hull(t span) span       { return span{min(s.low, t.low), max(s.high, t.high)} }

// corners returns the span of an operation that is monotonic in each operand.
func corners(a, b span, f func(x, y float64) float64) span {
	p, q, r, s := f(a.low, b.low), f(a.low, b.high), f(a.high, b.low), f(a.high, b.high)
	return span{min(p, q, r, s), max(p, q, r, s)}
}

// value is an expression that is defined, and has one value on every model.
type value struct {
	text     string // safe as the operand of any prefix or binary operator
	typ      scalar
	span     span
	fraction int // the bits that it may have after the binary point
}

// A floating variable holds a small number of quarters, so that sums and
// products of them are exact.
const storedFraction = 2

var storedSpan = span{-1000, 1000}

// stored returns what is known about any object of type t.
func stored(text string, t scalar) value {
	if t.floating() {
		return value{text, t, storedSpan, storedFraction}
	}
	return value{text: text, typ: t, span: t.span()}
}

func truth(text string) value { return value{text: text, typ: intType.scalar, span: span{0, 1}} }

// literal writes n, from -2³¹+1 to 2³²-1, without a suffix.
func literal(n int64) value {
	v := value{text: fmt.Sprint(n), typ: intType.scalar, span: span{float64(n), float64(n)}}
	switch {
	case n > math.MaxInt32:
		v.text, v.typ = fmt.Sprintf("%#x", n), uint32Type.scalar
	case v.span.magnitude() > math.MaxInt16:
		v.typ = int32Type.scalar
	}
	if n < 0 {
		v.text = "(" + v.text + ")"
	}
	return v
}

func (v value) withText(format string, args ...any) value {
	v.text = fmt.Sprintf(format, args...)
	return v
}

// bare returns the text without the parentheses that enclose all of it.
func (v value) bare() string {
	depth := 0
	for i, c := range v.text {
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 0 && i < len(v.text)-1 || depth == 1 && c == ',' {
			return v.text
		}
	}
	return strings.TrimSuffix(strings.TrimPrefix(v.text, "("), ")")
}

// exactIn reports whether type t holds every possible value of v unchanged.
func (v value) exactIn(t scalar) bool {
	if t.floating() {
		return math.Ldexp(v.span.magnitude(), v.fraction) < math.Ldexp(1, t.precision)
	}
	return v.span.within(t.span())
}

// storable reports whether v may be assigned to an object of type t as it is.
func (v value) storable(t scalar) bool {
	if t.floating() {
		return v.span.within(storedSpan) && v.fraction <= storedFraction
	}
	return v.exactIn(t) || t.fixed() && !v.typ.floating()
}

// converted returns the value that an object of type t has once v, which is
// storable, is assigned to it.
func (v value) converted(t scalar) value {
	switch {
	case !v.exactIn(t):
		v.span = t.span()
	case !t.floating():
		v.span, v.fraction = span{math.Trunc(v.span.low), math.Trunc(v.span.high)}, 0
	}
	v.typ = t
	return v
}

// cast converts v to t, by way of another type if that keeps it portable.
func (v value) cast(t *dataType) value {
	if !t.scalar.floating() || !v.exactIn(t.scalar) {
		v = v.madeStorable(t.scalar)
	}
	return v.converted(t.scalar).withText("(%s)%s", t.name, v.text)
}

// madeStorable returns v, cut down if need be to suit an object of type t.
func (v value) madeStorable(t scalar) value {
	switch {
	case v.storable(t):
		return v
	case v.typ.floating():
		return v.converted(int32Type.scalar).withText("(int32_t)%s", v.text).madeStorable(t)
	case t.floating():
		return stored(fmt.Sprintf("((int16_t)%s %% 4000 / 4.0)", v.text), doubleType.scalar)
	}
	return v.cast(fixedPart(t))
}

// portability tells how far the models agree on the result of an operation.
type portability uint8

const (
	undefined portability = iota // it may overflow, or differs in no simple way
	modular                      // they agree in the bits of the narrowest result
	portable
)

// operate applies a binary operator. The operator ":" stands for the choice
// that a conditional expression makes.
func operate(a value, op string, b value) (value, portability) {
	result := value{text: fmt.Sprintf("(%s %s %s)", a.text, op, b.text), typ: common(a.typ, b.typ)}
	verdict := portable
	if result.typ.floating() {
		result.span, result.fraction = resultSpan(a.span, op, b.span), max(a.fraction, b.fraction)
		if op == "*" {
			result.fraction = a.fraction + b.fraction
		}
		allowed := op == "+" || op == "-" || op == "*" || op == ":" || isComparison(op)
		if !allowed || !a.exactIn(result.typ) || !b.exactIn(result.typ) || !result.exactIn(result.typ) {
			verdict = undefined
		}
	} else {
		if isShift(op) {
			result.typ = a.typ.promoted()
		}
		result.span, verdict = integerSpan(a.span, op, b.span, result.typ)
	}
	if isComparison(op) {
		result = truth(result.text)
	}
	return result, verdict
}

func isShift(op string) bool      { return op == "<<" || op == ">>" }
func isComparison(op string) bool { return !isShift(op) && strings.ContainsAny(op, "<=>") }

// integerSpan follows an operation in type t through each model.
func integerSpan(a span, op string, b span, t scalar) (span, portability) {
	var result span
	wrapped := false
	for _, s := range t.shapes {
		wrap := func(x span) span {
			if x.within(s.span()) {
				return x
			}
			wrapped = true
			return s.span()
		}
		x, y := wrap(a), b
		if !isShift(op) {
			y = wrap(b)
		}
		if !defined(x, op, y, s) {
			return span{}, undefined
		}
		result = wrap(resultSpan(x, op, y))
	}
	switch {
	case !wrapped || t.fixed():
		return result, portable
	case op == "<<" || strings.ContainsAny(op, "+-*&|^"):
		return result, modular
	}
	return result, undefined
}

func defined(a span, op string, b span, s shape) bool {
	switch {
	case isShift(op) && !b.within(span{0, float64(s.bits - 1)}), op == "<<" && a.low < 0:
		return false
	case op == "/" || op == "%":
		return b.low*b.high > 0 && resultSpan(a, "/", b).within(s.span())
	}
	return !s.signed || resultSpan(a, op, b).within(s.span())
}

func resultSpan(a span, op string, b span) span {
	switch op {
	case "+":
		return span{a.low + b.low, a.high + b.high}
	case "-":
		return span{a.low - b.high, a.high - b.low}
	case "*":
		return corners(a, b, func(x, y float64) float64 { return x * y })
	case "/":
		return corners(a, b, func(x, y float64) float64 { return math.Trunc(x / y) })
	case "%":
		most := b.magnitude() - 1
		return span{max(min(a.low, 0), -most), min(max(a.high, 0), most)}
	case "<<":
		return corners(a, b, func(x, y float64) float64 { return math.Ldexp(x, int(y)) })
	case ">>":
		return corners(a, b, func(x, y float64) float64 { return math.Floor(math.Ldexp(x, -int(y))) })
	case "&", "|", "^":
		return bitwiseSpan(a, op, b)
	case ":":
		return a.hull(b)
	}
	return span{0, 1}
}

func bitwiseSpan(a span, op string, b span) span {
	both := a.hull(b)
	size := math.Ldexp(1, bits.Len64(uint64(max(both.high, -both.low-1))))
	switch {
	case op == "&" && both.low >= 0:
		return span{0, min(a.high, b.high)}
	case op == "&" && b.low >= 0:
		return span{0, b.high}
	case op == "|" && both.low >= 0:
		return span{max(a.low, b.low), size - 1}
	case both.low >= 0:
		return span{0, size - 1}
	}
	return span{-size, size - 1}
}
