// Package literal gives C's constants and strings their values and types.
package literal

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/peep/peep/cvm/cfront/internal/ctype"
)

// Integer reads an integer constant. Its type is the first that can hold it.
func Integer(target ctype.Target, text string) (uint64, *ctype.Type, error) {
	digits := strings.TrimRight(text, "uUlL")
	suffix := strings.ToLower(text[len(digits):])
	size := strings.TrimSuffix(suffix, "u")
	if size == suffix {
		size = strings.TrimPrefix(suffix, "u")
	}
	value, err := strconv.ParseUint(digits, 0, 64)
	malformed := errors.Is(err, strconv.ErrSyntax) || strings.ContainsAny(digits, "_oO")
	if malformed || size != "" && size != "l" && size != "ll" {
		return 0, nil, fmt.Errorf("%s is not a valid number", text)
	}
	if size == "ll" && target.Model.LongLongSize == 0 {
		return 0, nil, target.NoLongLong()
	}
	unsigned, decimal := size != suffix, digits[0] != '0'
	for kind := ctype.Int + 2*ctype.Kind(len(size)); err == nil && kind <= ctype.ULLong; kind++ {
		t := ctype.Basic(kind)
		bits := 8 * target.Size(t)
		switch {
		case bits == 0, t.IsSigned() && unsigned, kind == ctype.UInt && decimal && !unsigned:
		case t.IsSigned() && value>>(bits-1) == 0, !t.IsSigned() && value>>bits == 0:
			return value, t, nil
		}
	}
	return 0, nil, fmt.Errorf("%s is too large for any integer type on %s", text, target.Model.Name)
}

// Float reads a floating constant.
func Float(text string) (float64, *ctype.Type, error) {
	digits, kind, bits := text, ctype.Double, 64
	switch last := len(text) - 1; text[last] {
	case 'f', 'F':
		digits, kind, bits = text[:last], ctype.Float, 32
	case 'l', 'L':
		digits, kind = text[:last], ctype.LongDouble
	}
	value, err := strconv.ParseFloat(digits, bits)
	if err != nil && !math.IsInf(value, 0) || strings.Contains(digits, "_") {
		return 0, nil, fmt.Errorf("%s is not a valid number", text)
	}
	return value, ctype.Basic(kind), nil
}

// Character reads a character constant. As in gcc, several characters fill an
// int from its high end.
func Character(text string) (int64, error) {
	units, wide, err := Units(text)
	switch {
	case err != nil:
		return 0, err
	case len(units) == 0:
		return 0, errors.New("the character constant is empty")
	case wide:
		return int64(int32(units[len(units)-1])), nil
	case len(units) == 1:
		return int64(int8(units[0])), nil
	case len(units) > 4:
		return 0, errors.New("the character constant is too long; a string takes double quotes")
	}
	var value int64
	for _, unit := range units {
		value = value<<8 | int64(unit)
	}
	return value, nil
}

// Units returns what lies between the quotes of a string or character constant:
// bytes, or code points if it is wide.
func Units(text string) (units []uint32, wide bool, err error) {
	wide = text[0] == 'L'
	text = text[strings.IndexAny(text, `"'`)+1 : len(text)-1]
	units = make([]uint32, 0, len(text))
	for text != "" {
		unit, length := uint32(text[0]), 1
		if unit == '\\' && len(text) > 1 {
			if unit, length, err = escape(text); err != nil {
				return nil, false, err
			}
		} else if r, size := utf8.DecodeRuneInString(text); wide && size > 1 {
			unit, length = uint32(r), size
		}
		switch {
		case wide || unit < utf8.RuneSelf:
			units = append(units, unit)
		case length > 1 && text[1]|0x20 == 'u':
			for _, b := range []byte(string(rune(unit))) {
				units = append(units, uint32(b))
			}
		case unit > math.MaxUint8:
			return nil, false, fmt.Errorf("the escape %s is too large for a char", text[:length])
		default:
			units = append(units, unit)
		}
		text = text[length:]
	}
	return units, wide, nil
}

// escape = "\" ( octal [ octal [ octal ] ] | "x" hex { hex } | "u" 4*hex | "U" 8*hex | character )
func escape(text string) (unit uint32, length int, err error) {
	start, most, base, digits := 2, len(text), 16, "0123456789abcdefABCDEF"
	switch letter := text[1]; {
	case '0' <= letter && letter <= '7':
		start, most, base, digits = 1, 3, 8, "01234567"
	case letter == 'u':
		most = 4
	case letter == 'U':
		most = 8
	case letter != 'x':
		if i := strings.IndexByte("abefnrtv", letter); i >= 0 {
			letter = "\a\b\x1b\f\n\r\t\v"[i]
		}
		return uint32(letter), 2, nil
	}
	window := text[start:min(start+most, len(text))]
	length = start + len(window) - len(strings.TrimLeft(window, digits))
	value, err := strconv.ParseUint(text[start:length], base, 32)
	if err != nil {
		return 0, 0, fmt.Errorf("%s is not a valid escape", text[:length])
	}
	return uint32(value), length, nil
}
