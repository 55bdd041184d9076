package cpp

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/peep/peep/cvm/cfront/internal/literal"
	"github.com/peep/peep/internal/diag"
)

var directives = []string{
	"if", "ifdef", "ifndef", "elif", "else", "endif", "include", "include_next", "define", "undef",
	"line", "error", "warning", "pragma", "ident", "sccs",
}

// conditional is an #if whose #endif is yet to come.
type conditional struct {
	at      Place
	taking  bool // the current group is compiled
	settled bool // no later group is
	hasElse bool
}

func (in *input) skipping() bool {
	return len(in.conditionals) > 0 && !in.conditionals[len(in.conditionals)-1].taking
}

// directive = "#" [ verb words ]
func (p *preprocessor) directive(line []Token) {
	if len(line) == 1 {
		return
	}
	hash, verb, words := line[0].Place, line[1], line[2:]
	switch verb.Text {
	case "if", "ifdef", "ifndef":
		p.openConditional(hash, verb, words)
	case "elif", "else", "endif":
		p.continueConditional(hash, verb, words)
	default:
		if !p.input().skipping() {
			p.spend(hash, len(words))
			p.obey(hash, verb, words)
		}
	}
}

func (p *preprocessor) obey(hash Place, verb Token, words []Token) {
	switch verb.Text {
	case "define":
		p.define(verb, words)
	case "undef":
		delete(p.macros, macroName(verb, words))
	case "include", "include_next":
		p.include(hash, verb, words)
	case "line":
		p.renumber(verb, words)
	case "error":
		verb.fail("%s", strings.TrimSpace("#error "+spell(words)))
	case "pragma":
		p.pragma(words)
	default:
		if verb.Kind == Number { // the form of #line that other preprocessors leave
			p.renumber(verb, append([]Token{verb}, words...))
		} else if !slices.Contains(directives, verb.Text) {
			verb.fail("%s", diag.Unknown("directive", verb.Text, directives))
		}
	}
}

func (p *preprocessor) openConditional(hash Place, verb Token, words []Token) {
	in := p.input()
	if len(in.conditionals) == MaxDepth {
		hash.fail("%s", TooDeep)
	}
	taking := !in.skipping() && p.holds(verb, words)
	in.conditionals = append(in.conditionals, conditional{at: hash, taking: taking, settled: taking || in.skipping()})
}

func (p *preprocessor) continueConditional(hash Place, verb Token, words []Token) {
	in := p.input()
	last := len(in.conditionals) - 1
	switch {
	case last < 0:
		hash.fail("this directive has no #if before it")
	case verb.Text == "endif":
		in.conditionals = in.conditionals[:last]
	case in.conditionals[last].hasElse:
		hash.fail("only #endif may follow #else")
	default:
		c := &in.conditionals[last]
		c.hasElse = verb.Text == "else"
		c.taking = !c.settled && (c.hasElse || p.holds(verb, words))
		c.settled = c.settled || c.taking
	}
}

func (p *preprocessor) holds(verb Token, words []Token) bool {
	if verb.Text == "ifdef" || verb.Text == "ifndef" {
		return p.isDefined(macroName(verb, words)) == (verb.Text == "ifdef")
	}
	p.spend(verb.Place, len(words))
	return p.condition(verb, words)
}

// line = number [ string ]
func (p *preprocessor) renumber(verb Token, words []Token) {
	expanded := append(p.expand(words), Token{})
	number, err := strconv.ParseUint(expanded[0].Text, 10, 31)
	if err != nil {
		verb.fail("#line needs the number of a line")
	}
	last := words[len(words)-1].Line()
	r := renumbering{after: last, shift: int(number) - last - 1, name: verb.Pos().File}
	if expanded[1].Kind == String {
		r.name = cmp.Or(unquote(expanded[1]), r.name)
	}
	if i, found := verb.file.renumberingAfter(last); !found {
		verb.file.renumbered = slices.Insert(verb.file.renumbered, i, r)
	}
}

func unquote(t Token) string {
	units, _, err := literal.Units(strings.TrimPrefix(t.Text, "L"))
	if err != nil {
		t.fail("%v", err)
	}
	text := make([]byte, len(units))
	for i, unit := range units {
		text[i] = byte(unit)
	}
	return string(text)
}

// pragma = "once" | "pack" … | ( "push_macro" | "pop_macro" ) "(" string ")" | anything else
func (p *preprocessor) pragma(words []Token) {
	if len(words) == 0 {
		return
	}
	switch verb := words[0]; {
	case verb.Text == "once":
		verb.file.once = true
	case verb.Text == "pack":
		verb.fail("#pragma pack is not supported; __attribute__((packed)) is")
	case len(words) < 3 || words[2].Kind != String:
	case verb.Text == "push_macro":
		name := unquote(words[2])
		p.pushed[name] = append(p.pushed[name], p.macros[name])
	case verb.Text == "pop_macro":
		name := unquote(words[2])
		if last := len(p.pushed[name]) - 1; last >= 0 {
			p.macros[name], p.pushed[name] = p.pushed[name][last], p.pushed[name][:last]
		}
	}
}

// pragmaOperator = "_Pragma" "(" string ")"
func (e *expander) pragmaOperator(at Token) {
	opening, text, closing := e.next(), e.next(), e.next()
	if opening.Text != "(" || text.Kind != String || closing.Text != ")" {
		at.fail("_Pragma needs a string in parentheses")
	}
	f := &file{name: at.File(), text: unquote(text)}
	f.scan()
	words := slices.Concat(f.lines...)
	for i := range words {
		words[i].Place = at.Place
	}
	e.pragma(words)
}
