// Package numeral writes and reads numbers as C's library does.
package numeral

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
)

// Text is a number as printf writes it, without sign or padding. Its runs of zeros
// are counted, as a precision may ask for more of them than memory holds.
type Text struct {
	Prefix   string // padding with zeros comes after it
	Leading  int
	Digits   []byte
	Trailing int
	Exponent []byte
}

// Len returns the number of bytes in the text.
func (t *Text) Len() int {
	return len(t.Prefix) + t.Leading + len(t.Digits) + t.Trailing + len(t.Exponent)
}

// Style is the part of a conversion specification that shapes the digits.
type Style struct {
	Verb      byte
	Precision int  // negative if there is none
	Alternate bool // the flag #
}

// Integer formats a magnitude by one of the verbs d, i, u, o, x, X, b and B.
func (s Style) Integer(v uint64) (t Text) {
	base := 10
	switch lower(s.Verb) {
	case 'b':
		base = 2
	case 'o':
		base = 8
	case 'x':
		base = 16
	}
	if v != 0 || s.Precision != 0 {
		t.Digits = s.cased(strconv.AppendUint(nil, v, base))
	}
	t.Leading = max(0, s.Precision-len(t.Digits))
	switch {
	case !s.Alternate || base == 10:
	case base == 8 && (v != 0 || s.Precision == 0):
		t.Leading = max(1, t.Leading)
	case v != 0:
		t.Prefix = "0" + string(s.Verb)
	}
	return t
}

// Float formats a magnitude by one of the verbs e, f, g and a, in either case.
func (s Style) Float(v float64) (t Text) {
	const usualPrecision = 6
	precision := s.Precision
	if precision < 0 {
		precision = usualPrecision
	}
	switch verb := lower(s.Verb); {
	case math.IsNaN(v):
		return Text{Digits: s.cased([]byte("nan"))}
	case math.IsInf(v, 0):
		return Text{Digits: s.cased([]byte("inf"))}
	case verb == 'a':
		t = hexadecimal(v, s.Precision)
	case verb == 'g':
		t = general(v, max(1, precision), s.Alternate)
	default:
		t = decimal(v, verb, precision)
	}
	if s.Alternate && !bytes.Contains(t.Digits, []byte(".")) {
		t.Digits = append(t.Digits, '.')
	}
	t.Prefix, t.Digits, t.Exponent = string(s.cased([]byte(t.Prefix))), s.cased(t.Digits), s.cased(t.Exponent)
	return t
}

// cased returns text in the case of the verb.
func (s Style) cased(text []byte) []byte {
	if s.Verb != lower(s.Verb) {
		return bytes.ToUpper(text)
	}
	return text
}

func lower(letter byte) byte { return letter | ('a' - 'A') }

func decimal(v float64, verb byte, precision int) Text {
	const exact = 1074 // beyond so many places, every double has only zeros
	t := Text{Digits: strconv.AppendFloat(nil, v, verb, min(precision, exact), 64), Trailing: max(0, precision-exact)}
	if e := bytes.IndexByte(t.Digits, 'e'); e >= 0 {
		t.Digits, t.Exponent = t.Digits[:e:e], t.Digits[e:]
	}
	return t
}

func general(v float64, significant int, keepZeros bool) Text {
	t := decimal(v, 'e', significant-1)
	if exponent, _ := strconv.Atoi(string(t.Exponent[1:])); -4 <= exponent && exponent < significant {
		t = decimal(v, 'f', significant-1-exponent)
	}
	if !keepZeros && bytes.Contains(t.Digits, []byte(".")) {
		t.Digits, t.Trailing = bytes.TrimSuffix(bytes.TrimRight(t.Digits, "0"), []byte(".")), 0
	}
	return t
}

// hexadecimal follows glibc, and not strconv: it normalizes neither a subnormal
// number nor one that rounds up to 2.
func hexadecimal(v float64, precision int) Text {
	const places, fractionBits, bias = 13, 52, 1023
	bits := math.Float64bits(v)
	mantissa, exponent := bits&(1<<fractionBits-1), int(bits>>fractionBits)-bias
	switch {
	case v == 0:
		exponent = 0
	case exponent == -bias:
		exponent++
	default:
		mantissa |= 1 << fractionBits
	}
	kept := places
	if 0 <= precision && precision < places {
		kept = precision
		mantissa = uint64(math.RoundToEven(math.Ldexp(float64(mantissa), -4*(places-kept))))
	}
	digits := fmt.Appendf(nil, "%0*x", kept+1, mantissa)
	digits = append([]byte{digits[0], '.'}, digits[1:]...)
	if precision < 0 {
		digits = bytes.TrimRight(digits, "0")
	}
	return Text{
		Prefix: "0x", Digits: bytes.TrimSuffix(digits, []byte(".")),
		Trailing: max(0, precision-places), Exponent: fmt.Appendf(nil, "p%+d", exponent),
	}
}
