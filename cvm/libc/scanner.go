package libc

import (
	"strings"

	"github.com/peep/peep/cvm/libc/internal/numeral"
)

// scanner is the input of one call of the scanf family. It looks one byte ahead, so
// a field keeps what only began like a number, such as the "e" of "1ex".
type scanner struct {
	call
	numbered []uint64 // the arguments, if the format names them by position

	from            *stream
	count, assigned uint64
	field           []byte
	width           int // of the field, at most
}

func (s *scanner) skipSpace() {
	for next := s.peek(s.from); next != eof && isSpace(byte(next)); next = s.peek(s.from) {
		s.from.next++
		s.count++
	}
}

// begin starts a field. One of width 0 may be as long as the memory.
func (s *scanner) begin(width int) {
	if s.field, s.width = s.field[:0], width; width == 0 {
		s.width = int(s.Memory.limit)
	}
}

// acceptIf adds the next byte to the field, if it belongs there.
func (s *scanner) acceptIf(belongs func(byte) bool) bool {
	if len(s.field) == s.width {
		return false
	}
	next := s.peek(s.from)
	if next == eof || !belongs(byte(next)) {
		return false
	}
	s.field = append(s.field, byte(next))
	s.from.next++
	s.count++
	return true
}

func (s *scanner) acceptAll(belongs func(byte) bool) (some bool) {
	for s.acceptIf(belongs) {
		some = true
	}
	return some
}

// accept takes one byte of a set, in either case.
func (s *scanner) accept(set string) bool {
	return s.acceptIf(func(b byte) bool { return strings.IndexByte(set, toLower(b)) >= 0 })
}

// acceptWord loses the byte that differs too, as glibc does.
func (s *scanner) acceptWord(word string) bool {
	for i := range len(word) {
		if !s.accept(word[i : i+1]) {
			s.acceptIf(func(byte) bool { return true })
			return false
		}
	}
	return true
}

func (s *scanner) acceptDigits(base int) bool {
	return s.acceptAll(func(b byte) bool { return numeral.IsDigit(b, base) })
}

// integerField = [ sign ] [ "0" [ "x" ] ] { digit }
func (s *scanner) integerField(base int) {
	s.accept("+-")
	switch zero := s.accept("0"); {
	case zero && (base == 0 || base == 16) && s.accept("x"):
		base = 16
	case zero && base == 0:
		base = 8
	case base == 0:
		base = 10
	}
	s.acceptDigits(base)
}

// floatField = [ sign ] ( "nan" | "inf" [ "inity" ] | [ "0x" ] mantissa [ exponent ] )
func (s *scanner) floatField() bool {
	s.accept("+-")
	switch {
	case s.accept("n"):
		return s.acceptWord("an")
	case s.accept("i"):
		return s.acceptWord("nf") && (!s.accept("i") || s.acceptWord("nity"))
	}
	base, marker, digits := 10, "e", s.accept("0")
	if digits && s.accept("x") {
		base, marker, digits = 16, "p", false
	}
	digits = s.acceptDigits(base) || digits
	point := s.accept(".")
	if digits = s.acceptDigits(base) || digits; digits && s.accept(marker) {
		s.accept("+-")
		s.acceptDigits(10)
	}
	return digits || point
}
