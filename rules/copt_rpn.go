package rules

import (
	"fmt"
	"math"
	"strings"
)

const blanks = " \t\n\v\f\r"

// rpnStack is copt's: it drops what does not fit, and gives 0 when it is empty.
type rpnStack struct {
	values [20]int32
	depth  int
}

func (s *rpnStack) push(n int32) {
	if s.depth < len(s.values) {
		s.values[s.depth] = n
		s.depth++
	}
}

func (s *rpnStack) pop() int32 {
	if s.depth == 0 {
		return 0
	}
	s.depth--
	return s.values[s.depth]
}

// evaluateRPN computes a postfix expression in 32 bits. It skips what it does
// not know, and a division by zero makes the whole result 0.
//
//	rpn = { number | variable | "+" | "-" | "*" | "/" | "%%" | "&" | "|" | "<" | ">" | "!" }
func evaluateRPN(expression string, b *Bindings) (int32, error) {
	var stack rpnStack
	for rest, length := expression, 0; rest != ""; rest = rest[min(length, len(rest)):] {
		operator := rest[0]
		if length = 1; operator == '%' {
			length = 2
		}
		switch {
		case isDigit(operator):
			var n int32
			n, length = leadingInteger(rest, 0)
			stack.push(n)
		case isVariable(rest):
			text, err := b.need(int(rest[1] - '0'))
			n, digits := leadingInteger(text, 0)
			if err != nil {
				return 0, err
			} else if digits == 0 {
				return 0, fmt.Errorf("%%eval needs a number, but %s is %.60q", rest[:2], text)
			}
			stack.push(n)
		case operator == '!':
			stack.push(truth(stack.pop() == 0))
		case strings.IndexByte("+-*/&|<>", operator) >= 0 || strings.HasPrefix(rest, "%%"):
			right := stack.pop()
			if right == 0 && (operator == '/' || operator == '%') {
				return 0, nil
			}
			stack.push(operate(operator, stack.pop(), right))
		}
	}
	return stack.pop(), nil
}

func truth(holds bool) int32 {
	if holds {
		return 1
	}
	return 0
}

func operate(operator byte, left, right int32) int32 {
	switch operator {
	case '+':
		return left + right
	case '-':
		return left - right
	case '*':
		return left * right
	case '/':
		return left / right
	case '%':
		return left % right
	case '&':
		return left & right
	case '|':
		return left | right
	case '<':
		return left << (right & 31)
	}
	return left >> (right & 31)
}

// leadingInteger reads a number as C's strtol does, and cuts it to an int. The
// length is 0 if text starts with none.
func leadingInteger(text string, base int64) (n int32, length int) {
	rest := strings.TrimLeft(text, blanks)
	negative := strings.HasPrefix(rest, "-")
	if negative || strings.HasPrefix(rest, "+") {
		rest = rest[1:]
	}
	switch {
	case base != 0:
	case len(rest) > 2 && strings.EqualFold(rest[:2], "0x") && digitValue(rest[2]) < 16:
		base, rest = 16, rest[2:]
	case strings.HasPrefix(rest, "0"):
		base = 8
	default:
		base = 10
	}
	var value int64
	digits, overflow := 0, false
	for ; digits < len(rest) && digitValue(rest[digits]) < base; digits++ {
		overflow = overflow || value > (math.MaxInt64-digitValue(rest[digits]))/base
		value = value*base + digitValue(rest[digits])
	}
	switch {
	case digits == 0:
		return 0, 0
	case overflow:
		value = int64(truth(negative)) - 1 // the low half of the nearest limit
	case negative:
		value = -value
	}
	return int32(value), len(text) - len(rest) + digits
}

func digitValue(c byte) int64 {
	switch {
	case isDigit(c):
		return int64(c - '0')
	case 'a' <= c|0x20 && c|0x20 <= 'f':
		return int64(c|0x20-'a') + 10
	}
	return math.MaxInt64
}
