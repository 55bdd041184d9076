package randomc

import (
	"fmt"
	"math"
	"slices"
)

// intBits is the width of int in each family of data models: 16-bit, 32-bit,
// and 32-bit with a 64-bit long.
var intBits = [...]int{16, 32, 32}

// shape is an integer type as one data model has it.
type shape struct {
	bits   int
	signed bool
}

func (s shape) span() span {
	size := math.Ldexp(1, s.bits)
	if s.signed {
		return span{-size / 2, size/2 - 1}
	}
	return span{0, size - 1}
}

// scalar is an arithmetic type.
type scalar struct {
	shapes [len(intBits)]shape
	// precision is 0 for an integer type. For a floating type it is the number
	// of bits that a value may use, few enough that every format holds it exactly.
	precision int
}

func integer(signed bool, bits ...int) scalar {
	var t scalar
	for model := range t.shapes {
		t.shapes[model] = shape{bits[model%len(bits)], signed}
	}
	return t
}

func (t scalar) floating() bool { return t.precision > 0 }

// fixed reports whether t is the same integer type on every model, so that a
// conversion to it wraps alike on all.
func (t scalar) fixed() bool { return !t.floating() && t.shapes[0] == t.shapes[2] }

// span returns the values that an integer type has on every model.
func (t scalar) span() span {
	all := t.shapes[0].span()
	for _, s := range t.shapes[1:] {
		all = span{max(all.low, s.span().low), min(all.high, s.span().high)}
	}
	return all
}

func (t scalar) promoted() scalar {
	for model, s := range t.shapes {
		if s.bits < intBits[model] {
			t.shapes[model] = shape{intBits[model], true}
		}
	}
	return t
}

// common makes the usual arithmetic conversions.
func common(a, b scalar) scalar {
	if a.floating() || b.floating() {
		return scalar{precision: max(a.precision, b.precision)}
	}
	a, b = a.promoted(), b.promoted()
	for model, s := range b.shapes {
		if s.bits > a.shapes[model].bits || s.bits == a.shapes[model].bits && !s.signed {
			a.shapes[model] = s
		}
	}
	return a
}

type kind uint8

const (
	scalarKind kind = iota
	fieldKind
	arrayKind
	structKind
	pointerKind
)

// dataType is the type of a variable or a member. Equal scalar and struct types
// are one pointer.
type dataType struct {
	kind    kind
	name    string
	scalar  scalar
	element *dataType   // of an array or a pointer
	length  int         // of an array: a power of two
	members []*dataType // named m0, m1 and so on
}

func named(name string, t scalar) *dataType { return &dataType{name: name, scalar: t} }

var (
	int8Type   = named("int8_t", integer(true, 8))
	uint8Type  = named("uint8_t", integer(false, 8))
	int16Type  = named("int16_t", integer(true, 16))
	uint16Type = named("uint16_t", integer(false, 16))
	int32Type  = named("int32_t", integer(true, 32))
	uint32Type = named("uint32_t", integer(false, 32))
	intType    = named("int", integer(true, 16, 32, 32))
	uintType   = named("unsigned", integer(false, 16, 32, 32))
	longType   = named("long", integer(true, 32, 32, 64))
	ulongType  = named("unsigned long", integer(false, 32, 32, 64))
	floatType  = named("float", scalar{precision: 24})
	doubleType = named("double", scalar{precision: 31}) // so that any value fits an int32_t

	fixedTypes    = []*dataType{int8Type, uint8Type, int16Type, uint16Type, int32Type, uint32Type}
	integerTypes  = slices.Concat(fixedTypes, []*dataType{intType, uintType, longType, ulongType})
	floatingTypes = []*dataType{floatType, doubleType}
	scalarTypes   = slices.Concat(integerTypes, floatingTypes)
)

// fixedPart returns the type that has just the values which t has on every model.
func fixedPart(t scalar) *dataType {
	return fixedTypes[slices.IndexFunc(fixedTypes, func(f *dataType) bool { return f.scalar.shapes[0] == t.shapes[0] })]
}

func (t *dataType) isArithmetic() bool { return t.kind == scalarKind || t.kind == fieldKind }

func (t *dataType) is(other *dataType) bool { return t == other }

// leadsTo reports whether t is wanted, or has or points to a part that is.
func (t *dataType) leadsTo(wanted func(*dataType) bool) bool {
	return wanted(t) || t.element != nil && t.element.leadsTo(wanted) ||
		slices.ContainsFunc(t.members, func(m *dataType) bool { return m.leadsTo(wanted) })
}

func (t *dataType) declare(name string) string {
	switch t.kind {
	case fieldKind:
		return fmt.Sprintf("%s %s : %d", t.name, name, t.scalar.shapes[0].bits)
	case arrayKind:
		return t.element.declare(fmt.Sprintf("%s[%d]", name, t.length))
	case pointerKind:
		return t.element.declare("*" + name)
	}
	return t.name + " " + name
}

// leaves calls visit with each arithmetic part of the object called name.
func (t *dataType) leaves(name string, visit func(string, *dataType)) {
	if t.isArithmetic() {
		visit(name, t)
	}
	for i := range t.length {
		t.element.leaves(fmt.Sprintf("%s[%d]", name, i), visit)
	}
	for i, member := range t.members {
		member.leaves(fmt.Sprintf("%s.m%d", name, i), visit)
	}
}
