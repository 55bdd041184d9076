package cpp

import (
	"slices"

	"github.com/peep/peep/internal/diag"
)

// expander replaces macros in a stream of tokens.
type expander struct {
	*preprocessor
	pending    []expansion // innermost last
	readsFiles bool        // when nothing is pending
	spaced     bool        // a macro that came after white space has just been replaced
}

// expansion is what remains to be read of a macro's replacement, or of other tokens.
type expansion struct {
	tokens []Token
	macro  *macro
}

func (p *preprocessor) expanderOf(tokens []Token) *expander {
	return &expander{preprocessor: p, pending: []expansion{{tokens: tokens}}}
}

// expand returns tokens with all their macros replaced.
func (p *preprocessor) expand(tokens []Token) (expanded []Token) {
	e := p.expanderOf(tokens)
	for t := e.next(); t.Kind != end; t = e.next() {
		expanded = append(expanded, t)
	}
	return expanded
}

// raw returns the next token as it is.
func (e *expander) raw() Token {
	for len(e.pending) > 0 {
		top := &e.pending[len(e.pending)-1]
		if len(top.tokens) > 0 {
			t := top.tokens[0]
			top.tokens = top.tokens[1:]
			if m := e.macros[t.Text]; m != nil && m.active {
				t.painted = true
			}
			return t
		}
		if top.macro != nil {
			top.macro.active = false
		}
		e.pending = e.pending[:len(e.pending)-1]
	}
	if e.readsFiles {
		return e.read()
	}
	return Token{}
}

// next returns the next token that is not replaced.
func (e *expander) next() Token {
	for {
		t := e.raw()
		t.spaced, e.spaced = t.spaced || e.spaced, false
		if t.Kind != Name || t.painted {
			return t
		}
		m := e.macros[t.Text]
		if m == nil || m.takesArgs && !e.opensCall() {
			return t
		}
		c := call{preprocessor: e.preprocessor, macro: m, at: t.Place}
		if m.takesArgs {
			c.args = e.arguments(t, m)
		}
		tokens := c.replacement()
		e.pending, e.spaced, m.active = append(e.pending, expansion{tokens, m}), t.spaced, true
	}
}

// opensCall takes the next token if it is a parenthesis.
func (e *expander) opensCall() bool {
	t := e.raw()
	if t.Text != "(" && t.Kind != end {
		e.pending = append(e.pending, expansion{tokens: []Token{t}})
	}
	return t.Text == "("
}

// arguments = argument { "," argument } ")"
func (e *expander) arguments(name Token, m *macro) [][]Token {
	args := [][]Token{nil}
	for depth := 0; ; {
		t := e.raw()
		e.spend(name.Place, 1)
		switch {
		case t.Kind == end:
			name.fail("the arguments of the macro %s are not closed by )", name.Text)
		case t.Text == "(":
			depth++
		case t.Text == ")" && depth == 0:
			return m.fit(name, args)
		case t.Text == ")":
			depth--
		case t.Text == "," && depth == 0 && (!m.variadic || len(args) < len(m.params)):
			args = append(args, nil)
			continue
		}
		args[len(args)-1] = append(args[len(args)-1], t)
	}
}

// fit returns one argument for each parameter.
func (m *macro) fit(name Token, args [][]Token) [][]Token {
	switch wanted := len(m.params); {
	case wanted == 0 && len(args) == 1 && args[0] == nil:
		return nil
	case m.variadic && len(args) == wanted-1:
		return append(args, nil)
	case m.variadic && len(args) < wanted:
		name.fail("the macro %s takes at least %s, not %d", name.Text, diag.Count(wanted-1, "argument"), len(args))
	case len(args) != wanted:
		name.fail("the macro %s takes %s, not %d", name.Text, diag.Count(wanted, "argument"), len(args))
	}
	return args
}

// call is one use of a macro.
type call struct {
	*preprocessor
	*macro
	at       Place
	args     [][]Token
	expanded map[int][]Token // the arguments that have been needed so far
}

// replacement returns the body with the arguments put in, and # and ## obeyed.
func (c *call) replacement() (out []Token) {
	if c.compute != nil {
		t, _ := firstToken(c.compute(c.preprocessor, c.at))
		t.Place = c.at
		return []Token{t}
	}
	left := 0       // where in out the left operand of a ## would start
	spaced := false // white space awaits the next token, as an argument may have none
	for rest := c.body; len(rest) > 0; {
		pasted := rest[0].Text == "##" && len(rest) > 1
		if pasted {
			rest = rest[1:]
		} else {
			left, spaced = len(out), spaced || rest[0].spaced
		}
		first, start := rest[0], len(out)
		var operand []Token
		operand, rest = c.operand(rest, pasted)
		c.spend(c.at, 1+weight(operand))
		switch {
		case pasted && start > left && out[start-1].Text == "," && c.isVariadicParam(first):
			// As in gcc, this comma goes if no argument follows it.
			if out = append(out, operand...); len(operand) == 0 {
				out = out[:start-1]
			}
		case len(operand) == 0:
		case pasted && start > left:
			out = append(append(out[:start-1], c.paste(out[start-1], operand[0])...), operand[1:]...)
		default:
			out = append(out, operand...)
			out[start].spaced, spaced = spaced && start > 0, false
		}
	}
	return out
}

// weight counts tokens, and a long one as several.
func weight(tokens []Token) (steps int) {
	const bytesPerStep = 16
	for _, t := range tokens {
		steps += 1 + len(t.Text)/bytesPerStep
	}
	return steps
}

func (m *macro) isVariadicParam(t Token) bool {
	i, ok := m.params[t.Text]
	return ok && m.variadic && i == len(m.params)-1
}

// operand = "#" parameter | parameter | token
func (c *call) operand(body []Token, pasted bool) (operand, rest []Token) {
	t, rest := body[0], body[1:]
	i, isParam := c.params[t.Text]
	switch {
	case t.Text == "#" && c.takesArgs:
		return []Token{c.quote(c.args[c.params[rest[0].Text]])}, rest[1:]
	case !isParam:
		t.Place = c.at
		return []Token{t}, rest
	case pasted || len(rest) > 0 && rest[0].Text == "##":
		return c.args[i], rest
	}
	return c.expandedArgument(i), rest
}

func (c *call) expandedArgument(i int) []Token {
	if _, ok := c.expanded[i]; !ok {
		if c.depth++; c.depth > MaxDepth {
			c.at.fail("%s", TooDeep)
		}
		if c.expanded == nil {
			c.expanded = map[int][]Token{}
		}
		c.expanded[i] = c.expand(c.args[i])
		c.depth--
	}
	return c.expanded[i]
}

// quote makes a string of an argument.
func (c *call) quote(arg []Token) Token {
	arg = slices.Clone(arg)
	for i, t := range arg {
		c.spend(c.at, len(t.Text))
		if t.Kind == String || t.Kind == Character {
			arg[i].Text = escaper.Replace(t.Text)
		}
	}
	text := `"` + spell(arg) + `"`
	if quotedLength(text) != len(text) {
		c.at.fail("# makes %s, which is not a valid string", text)
	}
	return Token{Kind: String, Text: text, Place: c.at}
}

// paste joins two tokens. If they make no single one they stay apart, as old programs expect.
func (c *call) paste(left, right Token) []Token {
	text := left.Text + right.Text
	c.spend(c.at, len(text))
	t, n := firstToken(text)
	if n < len(text) {
		right.spaced = false
		return []Token{left, right}
	}
	t.Place, t.spaced = c.at, left.spaced
	return []Token{t}
}
