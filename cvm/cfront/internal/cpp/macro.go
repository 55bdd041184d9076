package cpp

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

type macro struct {
	body      []Token
	takesArgs bool
	params    map[string]int // the index of each
	variadic  bool           // the last parameter takes all the remaining arguments
	active    bool           // its expansion is being read

	compute func(*preprocessor, Place) string // in place of a body: the text of one token
}

func builtinMacros() map[string]*macro {
	now := time.Now()
	return map[string]*macro{
		"__FILE__": {compute: func(_ *preprocessor, at Place) string { return `"` + escaper.Replace(at.Pos().File) + `"` }},
		"__LINE__": {compute: func(_ *preprocessor, at Place) string { return strconv.Itoa(at.Pos().Line) }},
		"__DATE__": {compute: func(*preprocessor, Place) string { return now.Format(`"Jan _2 2006"`) }},
		"__TIME__": {compute: func(*preprocessor, Place) string { return now.Format(`"15:04:05"`) }},
		"__COUNTER__": {compute: func(p *preprocessor, _ Place) string {
			p.counter++
			return strconv.Itoa(p.counter - 1)
		}},
	}
}

// escaper prepares text to stand in a string.
var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func (p *preprocessor) isDefined(name string) bool {
	return p.macros[name] != nil || name == hasInclude
}

// macroName returns the name that follows the verb of a directive.
func macroName(verb Token, words []Token) string {
	switch {
	case len(words) == 0:
		verb.End().fail("the directive needs the name of a macro")
	case words[0].Kind != Name:
		words[0].fail("macro names must be identifiers")
	}
	return words[0].Text
}

// define = name [ "(" parameters ] body
func (p *preprocessor) define(verb Token, words []Token) {
	name := macroName(verb, words)
	m := &macro{body: words[1:]}
	if m.takesArgs = len(m.body) > 0 && m.body[0].Text == "(" && !m.body[0].spaced; m.takesArgs {
		m.parameters()
	}
	for i, t := range m.body {
		switch last := i == len(m.body)-1; {
		case t.Text == "##" && (i == 0 || last):
			t.fail("## needs a token on each side")
		case t.Text == "#" && m.takesArgs && (last || !m.isParam(m.body[i+1])):
			t.fail("# must be followed by a parameter of the macro")
		}
	}
	p.macros[name] = m
}

func (m *macro) isParam(t Token) bool {
	_, ok := m.params[t.Text]
	return ok
}

// parameters = [ { name "," } ( name | [ name ] "..." ) ] ")"
func (m *macro) parameters() {
	closing := slices.IndexFunc(m.body, func(t Token) bool { return t.Text == ")" })
	if closing < 0 {
		m.body[0].fail("the macro's parameters are not closed by )")
	}
	list := m.body[1 : closing+1]
	m.body, m.params = m.body[closing+1:], map[string]int{}
	for more := len(list) > 1; more; list = list[1:] {
		name := list[0]
		switch {
		case name.Text == "...":
			name.Text = "__VA_ARGS__"
		case name.Kind != Name:
			name.fail("expected the name of a parameter, found '%s'", name.Text)
		case m.isParam(name):
			name.fail("the macro already has a parameter %q", name.Text)
		default:
			list = list[1:]
		}
		m.params[name.Text] = len(m.params)
		if m.variadic = list[0].Text == "..."; m.variadic {
			list = list[1:]
		}
		if more = list[0].Text != ")"; more && (m.variadic || list[0].Text != ",") {
			list[0].fail("expected ')' after the macro's parameters, found '%s'", list[0].Text)
		}
	}
}
