package cpp

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/peep/peep/internal/diag"
	"github.com/peep/peep/internal/textfile"
)

// The limits on #include.
const (
	maxIncludeDepth = 200
	maxIncludes     = 100_000
)

// header is the operand of an #include.
type header struct {
	at     Place
	name   string
	quoted bool // and not in angle brackets
}

// header = string | "<" name ">"
func headerOf(verb Token, words []Token) header {
	if len(words) == 0 {
		words = []Token{{Place: verb.End()}}
	}
	first := words[0]
	switch closing := slices.IndexFunc(words, func(t Token) bool { return t.Text == ">" }); {
	case first.Kind == String && first.Text[0] == '"':
		return header{first.Place, first.Text[1 : len(first.Text)-1], true}
	case first.Text == "<" && closing > 0:
		return header{first.Place, spell(words[1:closing]), false}
	case first.Text == "<" || strings.HasPrefix(first.Text, `"`):
		words[len(words)-1].End().fail("the name of the file is not closed")
	}
	first.fail(`#include needs "file" or <file>`)
	return header{}
}

func (p *preprocessor) include(hash Place, verb Token, words []Token) {
	if len(words) > 0 && words[0].Kind == Name {
		words = p.expand(words)
	}
	h, firstDir := headerOf(verb, words), 0
	if verb.Text == "include_next" {
		h.quoted, firstDir = false, p.input().nextDir
	}
	f, nextDir := p.find(h, firstDir)
	switch p.includes++; {
	case f == nil && h.quoted:
		h.at.fail(`cannot find "%s" beside this file or in a folder given with -I`, h.name)
	case f == nil && h.name == "setjmp.h":
		h.at.fail("<setjmp.h> is not supported: there is no setjmp or longjmp")
	case f == nil:
		h.at.fail("cannot find <%s> among the built-in headers or in a folder given with -I", h.name)
	case len(p.inputs) >= maxIncludeDepth || p.includes > maxIncludes:
		hash.fail("#include nests more than %d deep or happens over %d times; does a file include itself?", maxIncludeDepth, maxIncludes)
	case !f.once:
		p.enter(f, nextDir)
	}
}

// find returns the file of a header or nil, and the first of IncludeDirs that it did not search.
func (p *preprocessor) find(h header, firstDir int) (f *file, nextDir int) {
	if filepath.IsAbs(h.name) {
		return p.open(h, filepath.Clean(h.name)), 0
	}
	if includer := p.input().file; h.quoted && !includer.builtIn {
		if f := p.open(h, filepath.Join(filepath.Dir(includer.name), h.name)); f != nil {
			return f, 0
		}
	}
	for i := firstDir; i < len(p.IncludeDirs); i++ {
		if f := p.open(h, filepath.Join(p.IncludeDirs[i], h.name)); f != nil {
			return f, i + 1
		}
	}
	return p.builtIn(h.name), len(p.IncludeDirs)
}

func (p *preprocessor) open(h header, path string) *file {
	if f, seen := p.files[path]; seen {
		return f
	}
	switch text, err := p.ReadFile(path); {
	case errors.Is(err, fs.ErrNotExist):
		p.files[path] = nil
	case err != nil:
		if fault, ok := errors.AsType[*diag.Error](err); ok {
			panic(fault)
		}
		h.at.fail("cannot include %s: %v", h.name, err)
	default:
		p.files[path] = p.load(path, text)
	}
	return p.files[path]
}

func (p *preprocessor) builtIn(header string) *file {
	name := "<" + header + ">"
	if p.files[name] == nil {
		if text, err := fs.ReadFile(p.Headers, header); err == nil {
			p.files[name] = p.load(name, string(text))
			p.files[name].builtIn = true
		}
	}
	return p.files[name]
}

// load decodes and scans a file. It drops carriage returns and the end mark of MS-DOS.
func (p *preprocessor) load(name, text string) *file {
	text, err := textfile.Decode(name, []byte(text))
	if fault, placed := errors.AsType[*diag.Error](err); placed {
		panic(fault)
	} else if err != nil {
		panic(&diag.Error{Pos: diag.Pos{File: name}, Cause: strings.TrimPrefix(err.Error(), name+": ")})
	}
	if p.size += len(text); p.size > textfile.MaxSize {
		panic(&diag.Error{Pos: diag.Pos{File: name}, Cause: "the included files exceed the limit of 256 MiB"})
	}
	f := &file{name: name, text: strings.ReplaceAll(strings.TrimSuffix(text, "\x1a"), "\r\n", "\n") + "\n"}
	f.scan()
	return f
}
