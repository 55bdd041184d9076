package libc

import (
	"math"
	"strings"

	"github.com/peep/peep/cvm"
)

// format is the unread part of a format of printf or scanf. It is a copy, as the
// call may write to the memory that it came from.
type format string

// take removes the next byte if it is one of set, and otherwise returns 0.
func (f *format) take(set string) byte {
	if *f == "" || strings.IndexByte(set, (*f)[0]) < 0 {
		return 0
	}
	return f.next()
}

// next removes the next byte, which is 0 at the end.
func (f *format) next() (b byte) {
	if *f != "" {
		b, *f = (*f)[0], (*f)[1:]
	}
	return b
}

// number removes any digits. Their value stops growing at math.MaxInt32.
func (f *format) number() int {
	var n int64
	for *f != "" && '0' <= (*f)[0] && (*f)[0] <= '9' {
		n = min(10*n+int64(f.next()-'0'), math.MaxInt32)
	}
	return int(n)
}

// position = [ number "$" ]
func (f *format) position() int {
	ahead := *f
	if n := ahead.number(); n > 0 && ahead.take("$") != 0 {
		*f = ahead
		return n
	}
	return 0
}

func (c call) checkPosition(n int) {
	const limit = 4096 // NL_ARGMAX
	if n > limit {
		c.fail("the format names argument %d, and the limit is %d", n, limit)
	}
}

// length returns the signed integer type that a length modifier names.
//
//	length = [ "hh" | "h" | "l" | "ll" | "L" | "q" | "j" | "z" | "Z" | "t" ]
func (c call) length(f *format) cvm.Type {
	switch f.take("hlLqjzZt") {
	case 0:
		return cvm.Int
	case 'h':
		if f.take("h") != 0 {
			return cvm.Char
		}
		return cvm.Short
	case 'l':
		if f.take("l") == 0 {
			return cvm.Long
		}
	case 'z', 'Z', 't':
		if c.model.PointerSize == c.model.IntSize {
			return cvm.Int
		}
		return cvm.Long
	}
	return c.widest()
}

// unsigned returns the counterpart of a signed integer type.
func unsigned(t cvm.Type) cvm.Type { return t + (cvm.UInt - cvm.Int) }
