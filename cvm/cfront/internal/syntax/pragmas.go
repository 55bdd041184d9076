package syntax

import (
	"fmt"
	"strconv"

	"modernc.org/cc/v4"
)

// The limits on #include.
const (
	maxIncludeDepth = 200
	maxIncludes     = 100_000
)

// pragmas follows one run of the preprocessor.
type pragmas struct {
	unit           *Unit
	depth, entered int
	once           map[string]bool

	file *file // with line, the latest line to announce itself
	line int
}

func newPragmas(u *Unit) *pragmas {
	return &pragmas{unit: u, once: map[string]bool{}, file: u.main, line: 1}
}

// handle gets the words of each #pragma.
func (p *pragmas) handle(tokens []cc.Token) error {
	if len(tokens) == 0 {
		return nil
	}
	switch first := &tokens[0]; first.SrcStr() {
	case "once":
		name := first.Position().Filename
		if p.once[name] {
			p.depth--
			return cc.SkipSource
		}
		p.once[name] = true
	case "pack":
		panic(p.unit.Fault(first, "#pragma pack is not supported; __attribute__((packed)) is"))
	case "__peep":
		p.progress(tokens[1:])
	}
	return nil
}

// progress = "enter" | "leave" | "check" | "at" file line
func (p *pragmas) progress(words []cc.Token) {
	switch words[0].SrcStr() {
	case "enter":
		p.depth++
		p.entered++
		if p.depth > maxIncludeDepth || p.entered > maxIncludes {
			panic(errEndlessInclude)
		}
	case "leave":
		p.depth--
	case "check":
		checkStack()
	case "at":
		file, _ := strconv.Atoi(words[1].SrcStr())
		p.file = p.unit.all[file]
		p.line, _ = strconv.Atoi(words[2].SrcStr())
	}
}

var errEndlessInclude = limitError(fmt.Sprintf(
	"#include nests more than %d deep or happens over %d times; does a file include itself?", maxIncludeDepth, maxIncludes))
