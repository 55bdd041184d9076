package syntax

import (
	"fmt"
	"runtime"
	"slices"
)

// limitError is a failure that does not say where it happened.
type limitError string

func (e limitError) Error() string { return string(e) }

// The library's parser recurses without bound, and Go cannot recover from a
// stack overflow. These limits keep it well within its stack.
const (
	maxDepth     = 1000
	maxPending   = 20_000
	maxCondition = 64 << 10 // bytes in the condition of an #if
	maxFrames    = 64_000   // beyond what those allow, but recovery from errors may get there
)

var (
	errTooDeep = limitError(fmt.Sprintf("nested more than %d deep", maxDepth))
	errTooLong = limitError(fmt.Sprintf("one statement has more than %d operators and keywords", maxPending))
	errGaveUp  = limitError("syntax error in or before this line")
)

// depthGuard is given the preprocessor's output, a token at a time. It counts
// the open brackets, and the tokens on which the parser may have recursed: the
// operators and keywords of the statement or list element that is under way in each open bracket.
type depthGuard struct {
	outer   []int // for each open bracket, pending just after it
	pending int
	ended   int // pending at the end of the latest statement, which an else resumes
	choices int // the ? that wait for their :
}

func (g *depthGuard) Write(token []byte) (int, error) {
	if len(token) == 0 || token[0] == ' ' || token[0] == '\n' {
		return len(token), nil
	}
	if !isWordByte(token[0]) && token[0] != '"' && token[0] != '\'' || slices.Contains(keywords, string(token)) {
		g.pending++
	}
	switch token[0] {
	case '(', '[', '{':
		if g.outer = append(g.outer, g.pending); len(g.outer) > maxDepth {
			return 0, errTooDeep
		}
	case ')', ']', '}':
		g.pending = g.base()
		g.outer = g.outer[:max(len(g.outer)-1, 0)]
		if token[0] == '}' {
			g.end()
		}
	case '?':
		g.choices++
	case ':':
		g.choices = max(g.choices-1, 0)
	case ';':
		g.end()
	case ',':
		if g.choices == 0 {
			g.pending = g.base()
		}
	case 'e':
		if string(token) == "else" {
			g.pending = max(g.pending, g.ended)
		}
	}
	if g.pending > maxPending {
		return 0, errTooLong
	}
	return len(token), nil
}

// checkStack stops a parser that has recursed too far.
func checkStack() {
	if runtime.Callers(maxFrames, make([]uintptr, 1)) > 0 {
		panic(errGaveUp)
	}
}

func (g *depthGuard) base() int {
	if len(g.outer) == 0 {
		return 0
	}
	return g.outer[len(g.outer)-1]
}

func (g *depthGuard) end() { g.ended, g.pending = g.pending, g.base() }
