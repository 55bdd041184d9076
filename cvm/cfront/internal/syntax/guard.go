package syntax

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"unicode/utf8"

	"github.com/peep/peep/cvm/cfront/internal/cpp"
)

// The library's parser recurses without bound, and Go cannot recover from a
// stack overflow. With cpp.MaxDepth, these limits keep it well within its stack.
const (
	maxPending = 20_000
	maxFrames  = 64_000 // beyond what those allow, but recovery from errors may get there
	checkEvery = 8192   // tokens between two counts of the frames
)

var errGaveUp = errors.New("syntax error in or before this line")

// guard returns the first fault that the parser must not meet.
func guard(tokens []cpp.Token) error {
	var d depth
	for _, t := range tokens {
		switch d.count(t); {
		case t.Kind == cpp.Stray && t.Text[0] == '\'':
			return t.Fault("this character constant is not closed on its line")
		case t.Kind == cpp.Stray && t.Text[0] == '"':
			return t.Fault("this string is not closed on its line")
		case t.Kind == cpp.Stray || t.Text[0] == '#':
			r, _ := utf8.DecodeRuneInString(t.Text)
			return t.Fault(fmt.Sprintf("stray %+q, which is no part of C", r))
		case len(d.outer) > cpp.MaxDepth:
			return t.Fault(cpp.TooDeep)
		case d.pending > maxPending:
			return t.Fault(fmt.Sprintf("one statement has more than %d operators and keywords", maxPending))
		}
	}
	return nil
}

// depth counts the open brackets, and the tokens on which the parser may have recursed: the
// operators and keywords of the statement or list element that is under way in each open bracket.
type depth struct {
	outer   []int // for each open bracket, pending just after it
	pending int
	ended   int // pending at the end of the latest statement, which an else resumes
	choices int // the ? that wait for their :
}

func (d *depth) count(t cpp.Token) {
	if t.Kind == cpp.Punctuator || slices.Contains(keywords, t.Text) {
		d.pending++
	}
	switch t.Text {
	case "(", "[", "{":
		d.outer = append(d.outer, d.pending)
	case ")", "]", "}":
		d.pending = d.base()
		d.outer = d.outer[:max(len(d.outer)-1, 0)]
		if t.Text == "}" {
			d.end()
		}
	case "?":
		d.choices++
	case ":":
		d.choices = max(d.choices-1, 0)
	case ";":
		d.end()
	case ",":
		if d.choices == 0 {
			d.pending = d.base()
		}
	case "else":
		d.pending = max(d.pending, d.ended)
	}
}

func (d *depth) base() int {
	if len(d.outer) == 0 {
		return 0
	}
	return d.outer[len(d.outer)-1]
}

func (d *depth) end() { d.ended, d.pending = d.pending, d.base() }

// checkStack stops a parser that has recursed too far.
func checkStack() {
	if runtime.Callers(maxFrames, make([]uintptr, 1)) > 0 {
		panic(errGaveUp)
	}
}
