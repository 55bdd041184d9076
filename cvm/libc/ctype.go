package libc

import (
	"strings"
	"unicode"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/libc/internal/numeral"
)

func ctypeFunctions() []Function {
	return []Function{
		class("isalnum", isAlnum),
		class("isalpha", isAlpha),
		class("isascii", func(byte) bool { return true }),
		class("isblank", func(b byte) bool { return b == ' ' || b == '\t' }),
		class("iscntrl", func(b byte) bool { return b != ' ' && !isGraph(b) }),
		class("isdigit", func(b byte) bool { return numeral.IsDigit(b, 10) }),
		class("isgraph", isGraph),
		class("islower", isLower),
		class("isprint", func(b byte) bool { return b == ' ' || isGraph(b) }),
		class("ispunct", func(b byte) bool { return isGraph(b) && !isAlnum(b) }),
		class("isspace", isSpace),
		class("isupper", isUpper),
		class("isxdigit", func(b byte) bool { return numeral.IsDigit(b, 16) }),
		mapping("tolower", toLower),
		mapping("toupper", toUpper),
		{"toascii", cvm.Int, func(c call) uint64 { return uint64(c.char() & unicode.MaxASCII) }},
	}
}

// class defines a test that fails for EOF and all else outside ASCII.
func class(name string, holds func(byte) bool) Function {
	return Function{name, cvm.Int, func(c call) uint64 {
		v := c.arg(cvm.Int)
		return truth(v <= unicode.MaxASCII && holds(byte(v)))
	}}
}

func mapping(name string, change func(byte) byte) Function {
	return Function{name, cvm.Int, func(c call) uint64 {
		v := c.arg(cvm.Int)
		if v > unicode.MaxASCII {
			return v
		}
		return uint64(change(byte(v)))
	}}
}

func isLower(b byte) bool { return 'a' <= b && b <= 'z' }
func isUpper(b byte) bool { return 'A' <= b && b <= 'Z' }
func isAlpha(b byte) bool { return isLower(b) || isUpper(b) }
func isAlnum(b byte) bool { return numeral.IsDigit(b, 36) }
func isGraph(b byte) bool { return '!' <= b && b <= '~' }
func isSpace(b byte) bool { return strings.IndexByte(numeral.Space, b) >= 0 }

func toLower(b byte) byte {
	if isUpper(b) {
		return b - 'A' + 'a'
	}
	return b
}

func toUpper(b byte) byte {
	if isLower(b) {
		return b - 'a' + 'A'
	}
	return b
}
