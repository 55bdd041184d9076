package syntax

import (
	"slices"
	"strings"

	"github.com/peep/peep/internal/diag"
)

// normalize gives a text Unix line ends, and drops the end mark of MS-DOS.
func normalize(text string) string {
	return strings.ReplaceAll(strings.TrimSuffix(text, "\x1a"), "\r\n", "\n") + "\n"
}

// cleaned is a file made fit for the library. Every token keeps its line and,
// except in a directive that was reworded, its column.
type cleaned struct {
	code       string // without comments
	starts     []int  // the offset of each line in code
	renumbered bool   // by #line

	unclosed *diag.Error // the last bracket that is never closed
	tooDeep  *diag.Error
}

func (c *cleaned) setCode(code string) {
	c.code, c.starts = code, nil
	offset := 0
	for line := range strings.Lines(code) {
		c.starts = append(c.starts, offset)
		offset += len(line)
	}
}

// A lone quote is a fault only in code that is compiled, but the library objects
// to it anywhere. These take its place.
const (
	loneApostrophe = '\x01'
	loneQuote      = '\x02'
)

type cleaner struct {
	cleaned
	name, text string
	next       int // the offset in text
	out        []byte
	blanks     int // not yet written, so that none ends a line

	inLine, inDirective, inCondition bool
	brackets                         []int // the offsets of those that are open
	parentheses                      int   // that are open in the directive
	conditionals                     []int // the offsets of those that are open
	directiveStart                   int
	checked                          int // the offset of the latest request to check the stack
	fault                            error
}

func clean(name, text string) (cleaned, error) {
	c := &cleaner{name: name, text: text, out: make([]byte, 0, len(text)+1)}
	for c.next < len(c.text) && c.fault == nil {
		c.piece()
	}
	if n := len(c.conditionals); n > 0 && c.fault == nil {
		c.fault = c.faultAt(c.conditionals[n-1], "the file ends before this conditional has its #endif")
	}
	if n := len(c.brackets); n > 0 {
		c.unclosed = c.faultAt(c.brackets[n-1], "the file ends before this "+string(c.text[c.brackets[n-1]])+" is closed")
	}
	c.setCode(string(c.out))
	return c.cleaned, c.fault
}

func (c *cleaner) faultAt(offset int, cause string) *diag.Error {
	return diag.AtOffset(c.name, c.text, offset, cause)
}

func (c *cleaner) flush() {
	for ; c.blanks > 0; c.blanks-- {
		c.out = append(c.out, ' ')
	}
}

// keep copies the next n bytes.
func (c *cleaner) keep(n int) { c.replace(n, c.text[c.next:c.next+n]) }

func (c *cleaner) replace(n int, with string) {
	c.flush()
	c.out = append(c.out, with...)
	c.next += n
	c.inLine = true
}

func (c *cleaner) piece() {
	rest := c.text[c.next:]
	switch first := rest[0]; {
	case first == ' ' || first == '\t' || first == '\f' || first == '\v' || first == '\r':
		c.blanks++
		c.next++
	case first == '\n':
		c.endLine()
	case spliceLength(rest) > 0:
		c.splice()
		c.next += spliceLength(rest)
	case first == '/' && len(rest) > 1 && (rest[1] == '*' || rest[1] == '/'):
		c.comment()
	case first == '"' || first == '\'':
		c.literal()
	case first == '#' && !c.inLine:
		c.directive()
	case first == '?' && trigraph(rest) != 0:
		c.text = c.text[:c.next] + replaceTrigraphs(rest)
	default:
		c.bracket(first)
		c.keep(1)
	}
}

func (c *cleaner) endLine() {
	const checkEvery = 32 << 10
	c.blanks = 0
	switch unchecked := c.next - c.checked; {
	case c.inCondition && c.next-c.directiveStart > maxCondition:
		c.fault = c.faultAt(c.directiveStart, "this condition is longer than the limit of 64 KiB")
	case c.inCondition: // the library lets # end a condition, and can then say where a faulty one ends
		c.replace(0, " #")
	case c.inDirective || !c.inLine:
	case unchecked > checkEvery && c.betweenStatements(), unchecked > 32*checkEvery:
		c.replace(0, ` _Pragma("__peep check")`)
		c.checked = c.next
	}
	c.keep(1)
	c.inLine, c.inDirective, c.inCondition = false, false, false
}

// betweenStatements reports whether a statement has just ended, and not in what
// may be the argument of a macro.
func (c *cleaner) betweenStatements() bool {
	return c.out[len(c.out)-1] == ';' && !slices.ContainsFunc(c.brackets, func(i int) bool { return c.text[i] == '(' })
}

// spliceLength returns the length of a backslash that ends a line, or 0.
func spliceLength(text string) int {
	if text[0] != '\\' {
		return 0
	}
	rest := strings.TrimLeft(text[1:], " \t")
	if !strings.HasPrefix(rest, "\n") {
		return 0
	}
	return len(text) - len(rest) + 1
}

// splice continues a line. The library cannot take two splices running.
func (c *cleaner) splice() {
	if len(c.out) > 0 && c.out[len(c.out)-1] == '\n' {
		c.blanks++
	}
	c.flush()
	c.out = append(c.out, "\\\n"...)
}

func (c *cleaner) comment() {
	rest := c.text[c.next:]
	var length int
	if rest[1] == '/' {
		length = logicalLineLength(rest)
	} else if length = strings.Index(rest[2:], "*/") + 4; length < 4 {
		c.fault = c.faultAt(c.next, "this comment is never closed")
		return
	}
	for _, b := range []byte(rest[:length]) {
		switch {
		case b != '\n':
			c.blanks++
		case c.inLine:
			c.blanks = 1
			c.splice()
		default:
			c.blanks, c.out = 0, append(c.out, '\n')
		}
	}
	c.next += length
}

// logicalLineLength returns the length of a line and its continuations.
func logicalLineLength(text string) int {
	for i := 0; i < len(text); i += max(spliceLength(text[i:]), 1) {
		if text[i] == '\n' {
			return i
		}
	}
	return len(text)
}

func (c *cleaner) literal() {
	rest := c.text[c.next:]
	for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
		switch rest[i] {
		case '\\':
			i++
		case rest[0]:
			c.keep(i + 1)
			return
		}
	}
	if rest[0] == '"' {
		c.replace(1, string(loneQuote))
	} else {
		c.replace(1, string(loneApostrophe))
	}
}

func (c *cleaner) bracket(b byte) {
	opens, closes := b == '(' || b == '[' || b == '{', b == ')' || b == ']' || b == '}'
	switch {
	case c.inDirective && b == '(':
		if c.parentheses++; c.parentheses > maxDepth {
			c.fault = c.faultAt(c.next, errTooDeep.Error())
		}
	case c.inDirective && b == ')':
		c.parentheses = max(c.parentheses-1, 0)
	case c.inDirective:
	case opens:
		if c.brackets = append(c.brackets, c.next); len(c.brackets) > maxDepth && c.tooDeep == nil {
			c.tooDeep = c.faultAt(c.next, errTooDeep.Error())
		}
	case closes && len(c.brackets) > 0:
		c.brackets = c.brackets[:len(c.brackets)-1]
	}
}

// wordAt returns the name or number with which a text starts.
func wordAt(text string) string {
	for i := range len(text) {
		if !isWordByte(text[i]) {
			return text[:i]
		}
	}
	return text
}

func isWordByte(b byte) bool {
	return b == '_' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'
}
