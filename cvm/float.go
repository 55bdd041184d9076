package cvm

import "math"

// FloatFormat is the representation of float and double in memory.
type FloatFormat uint8

// The formats. VAXFloats are F_floating and G_floating, which have IEEE's
// precision but no infinity, NaN, subnormal or negative zero.
const (
	IEEE FloatFormat = iota
	VAXFloats
)

// EncodeFloat returns the bits of v as a Float or Double: the integer of that
// size which, stored in the model's byte order, represents it. On the VAX what
// is too large becomes the largest number, and what is too small becomes zero.
func (m *Model) EncodeFloat(t Type, v float64) uint64 {
	switch {
	case m.Floats == VAXFloats && t == Float:
		return vaxF.encode(float64(float32(v)))
	case m.Floats == VAXFloats:
		return vaxG.encode(v)
	case t == Float:
		return uint64(math.Float32bits(float32(v)))
	}
	return math.Float64bits(v)
}

// DecodeFloat undoes EncodeFloat.
func (m *Model) DecodeFloat(t Type, bits uint64) float64 {
	switch {
	case m.Floats == VAXFloats && t == Float:
		return vaxF.decode(bits)
	case m.Floats == VAXFloats:
		return vaxG.decode(bits)
	case t == Float:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// vaxFormat is a sign, an exponent and a fraction between a half and one whose
// leading bit is hidden, stored with the most significant 16-bit word first.
type vaxFormat struct{ size, fraction, bias int }

var (
	vaxF = vaxFormat{size: 32, fraction: 23, bias: 128}
	vaxG = vaxFormat{size: 64, fraction: 52, bias: 1024}
)

func (f vaxFormat) encode(v float64) uint64 {
	fraction, exponent := math.Frexp(math.Abs(v))
	exponent += f.bias
	sign := uint64(1) << (f.size - 1)
	bits := sign - 1
	switch {
	case v == 0 || exponent <= 0:
		return 0
	case fraction < 1 && exponent < 2*f.bias:
		bits = uint64(exponent-1)<<f.fraction + uint64(math.Ldexp(fraction, f.fraction+1))
	}
	if v < 0 {
		bits |= sign
	}
	return f.reverseWords(bits)
}

func (f vaxFormat) decode(stored uint64) float64 {
	bits := f.reverseWords(stored)
	exponent := int(bits>>f.fraction) & (2*f.bias - 1)
	if exponent == 0 {
		return 0
	}
	hidden := uint64(1) << f.fraction
	v := math.Ldexp(float64(bits&(hidden-1)|hidden), exponent-f.bias-f.fraction-1)
	if bits>>(f.size-1) != 0 {
		return -v
	}
	return v
}

func (f vaxFormat) reverseWords(bits uint64) (reversed uint64) {
	for range f.size / 16 {
		reversed = reversed<<16 | bits&0xffff
		bits >>= 16
	}
	return reversed
}
