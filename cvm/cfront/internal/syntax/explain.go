package syntax

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/peep/peep/cvm/cfront/internal/cpp"
	"github.com/peep/peep/internal/diag"
)

// complaint is an error of the library.
type complaint struct {
	token   int // its index, or the number of tokens for the end of the input
	message string
}

func (u *Unit) firstComplaint(err error) complaint {
	first, _, _ := strings.Cut(err.Error(), "\n")
	parts := regexp.MustCompile(`^(.*?):\d+:(\d+): (.*?)(?: \(\w+\.go:\d+:.*\))?$`).FindStringSubmatch(first)
	switch {
	case parts == nil:
		return complaint{len(u.tokens) - 1, errGaveUp.Error()}
	case parts[1] == endName:
		return complaint{len(u.tokens), parts[3]}
	}
	column, _ := strconv.Atoi(parts[2])
	return complaint{u.tokenAt(column), parts[3]}
}

// explain turns the first of the library's complaints into a fault.
func (u *Unit) explain(err error) *diag.Error {
	c := u.firstComplaint(err)
	if c.token == len(u.tokens) {
		return u.earlyEnd(c.message)
	}
	if _, expected, ok := strings.Cut(c.message, ", expected "); ok && strings.HasPrefix(c.message, "unexpected ") {
		return unexpected(u.tokens[:c.token], u.tokens[c.token], expected)
	}
	if label, ok := strings.CutPrefix(c.message, "label undefined: "); ok {
		c.message = fmt.Sprintf("this function has no label %q", label)
	} else if strings.HasPrefix(c.message, "LHS must be") {
		c.message = "the left side of the assignment is not a variable or other lvalue"
	}
	return u.tokens[c.token].Fault(c.message)
}

// earlyEnd returns the fault of an input that stops in mid-construct.
func (u *Unit) earlyEnd(message string) *diag.Error {
	if open := unclosed(u.tokens); len(open) > 0 {
		bracket := u.tokens[open[len(open)-1]]
		return bracket.Fault("the file ends before this " + bracket.Text + " is closed")
	}
	cause := "the file ends in the middle of a declaration"
	if strings.HasSuffix(message, "';'") || strings.HasSuffix(message, "external declaration") {
		cause = "expected ';' at the end of the declaration"
	}
	return last(u.tokens, 1).End().Fault(cause)
}

// unclosed returns the indices of the brackets that are open after some tokens.
func unclosed(tokens []cpp.Token) (open []int) {
	for i, t := range tokens {
		switch t.Text {
		case "(", "[", "{":
			open = append(open, i)
		case ")", "]", "}":
			open = open[:max(len(open)-1, 0)]
		}
	}
	return open
}

// last returns the nth token from the end. The prelude is always there to supply it.
func last(tokens []cpp.Token, n int) cpp.Token { return tokens[max(len(tokens)-n, 0)] }

const (
	aName = "a name to declare"
	// afterParenthesis is for where the library points at the ( and not past it.
	afterParenthesis = "expected an expression after this '('"
)

// expectations has plain words for the library's names of productions.
var expectations = map[string]string{
	"external declaration": "';'",
	"asm expression":       "an expression", "primary expression": "an expression", "unary expression": "an expression",
	"cast expression": afterParenthesis, "postfix expression": afterParenthesis,
	"block item": "a statement", "statement": "a statement", "EOF": "a declaration",
	"identifier": "a name", "direct declarator": aName, "direct-declarator": aName,
	"type qualifier": aName, "declarator or abstract declarator": "a parameter",
	"parameter declaration": "a parameter", "abstract declarator": "')' after the type",
	"direct abstract declarator": "')' after the type", "struct declarator list": "a member's name",
	"struct or union specifier": "a tag or '{'", "enum specifier": "a tag, or a list of constants in braces",
	"enumerator": "an enumeration constant, then ',' or '}'", "designation or initializer": "an initial value",
}

// unexpected words a syntax error.
func unexpected(before []cpp.Token, t cpp.Token, expected string) *diag.Error {
	if plain, ok := expectations[expected]; ok {
		expected = plain
	}
	found, previous := "'"+t.Text+"'", last(before, 1)
	switch t.Kind {
	case cpp.String:
		found = "a string"
	case cpp.Character:
		found = t.Text
	}
	switch {
	case expected == afterParenthesis:
		return t.Fault(afterParenthesis)
	case expected == aName && (previous.Text == ";" || previous.Text == "}") && !inBraces(before):
		return t.Fault("expected a declaration, found " + found + "; a statement must be inside a function's braces")
	case isName(previous) && startsDeclaration(before[:len(before)-1]) && (t.Text == "*" || isName(t)):
		return previous.Fault(fmt.Sprintf("unknown type name %q%s", previous.Text, Hint(previous.Text)))
	case expected == "';'" && (previous.File() != t.File() || previous.Line() < t.Line()):
		return previous.End().Fault("expected ';' before " + found)
	}
	return t.Fault(fmt.Sprintf("expected %s, found %s", expected, found))
}

var (
	specifiers = []string{"auto", "const", "extern", "inline", "register", "static", "typedef", "volatile"}
	keywords   = append([]string{
		"break", "case", "char", "continue", "default", "do", "double", "else", "enum", "float", "for", "goto", "if",
		"int", "long", "return", "short", "signed", "sizeof", "struct", "switch", "union", "unsigned", "void", "while",
	}, specifiers...)
)

func isName(t cpp.Token) bool { return t.Kind == cpp.Name && !slices.Contains(keywords, t.Text) }

// startsDeclaration reports whether a declaration could have its type after some tokens.
func startsDeclaration(before []cpp.Token) bool {
	switch previous := last(before, 1).Text; previous {
	case ";", "{", "}":
		return true
	case "(", ",":
		return last(before, 2).Text == "for" || !inBraces(before)
	default:
		return slices.Contains(specifiers, previous)
	}
}

func inBraces(tokens []cpp.Token) bool {
	return slices.ContainsFunc(unclosed(tokens), func(i int) bool { return tokens[i].Text == "{" })
}
