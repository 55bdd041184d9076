package syntax

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/peep/peep/internal/diag"
)

const runawayMacro = "the expansion of macros grows beyond its limit here"

// firstComplaint takes the library's error apart.
func firstComplaint(err error) (pos diag.Pos, message string, ok bool) {
	first, _, _ := strings.Cut(err.Error(), "\n")
	parts := regexp.MustCompile(`^(.*?):(\d+)(?::(\d+))?: (.*?)(?: \(\w+\.go:\d+:.*\))?$`).FindStringSubmatch(first)
	if parts == nil {
		return pos, "", false
	}
	pos.File = parts[1]
	pos.Line, _ = strconv.Atoi(parts[2])
	pos.Column, _ = strconv.Atoi(parts[3])
	return pos, parts[4], true
}

// explain turns the first of the library's complaints into a fault.
func (u *Unit) explain(err error) *diag.Error {
	pos, message, ok := firstComplaint(err)
	if !ok {
		return &diag.Error{Pos: diag.Pos{File: u.main.name}, Cause: "a directive is malformed"}
	}
	if pos.File == endName {
		return u.earlyEnd(message)
	}
	if rest, ok := strings.CutPrefix(message, "unexpected "); ok {
		if found, expected, ok := strings.Cut(rest, ", expected "); ok {
			return u.unexpected(pos, found, expected)
		}
	}
	return u.faultAt(pos, u.reword(message))
}

// earlyEnd returns the fault of an input that stops in mid-construct.
func (u *Unit) earlyEnd(message string) *diag.Error {
	for _, f := range u.all {
		if f.unclosed != nil {
			return f.unclosed
		}
	}
	cause := "the file ends in the middle of a declaration"
	if strings.HasSuffix(message, "';'") || strings.HasSuffix(message, "external declaration") {
		cause = "expected ';' at the end of the declaration"
	}
	return u.faultAt(u.main.pos(len(strings.TrimRight(u.main.code, " \n"))), cause)
}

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
func (u *Unit) unexpected(pos diag.Pos, found, expected string) *diag.Error {
	if plain, ok := expectations[expected]; ok {
		expected = plain
	}
	if expected == afterParenthesis {
		return u.faultAt(pos, afterParenthesis)
	}
	switch found {
	case strconv.QuoteRune(loneApostrophe):
		return u.faultAt(pos, "this character constant is not closed on its line")
	case strconv.QuoteRune(loneQuote):
		return u.faultAt(pos, "this string is not closed on its line")
	}
	if r, err := strconv.Unquote(found); err == nil && (r[0] < ' ' || r[0] > '~' || strings.ContainsAny(r, "@`\\#")) {
		return u.faultAt(pos, fmt.Sprintf("stray %s, which is no part of C", found))
	}
	f := u.byPath[pos.File]
	offset, ok := f.offset(pos)
	if !ok {
		return u.faultAt(pos, fmt.Sprintf("expected %s, found %s", expected, found))
	}
	before := strings.TrimRight(f.code[:offset], " \n")
	if word := wordAt(f.code[offset:]); word != "" && found[0] != '\'' {
		found = "'" + word + "'"
	}
	if expected == aName && (before == "" || strings.HasSuffix(before, ";") || strings.HasSuffix(before, "}")) && !inBraces(before) {
		return u.faultAt(pos, "expected a declaration, found "+found+"; a statement must be inside a function's braces")
	}
	if start, name := leadingName(before); name != "" && startsDeclarator(f.code[offset:]) {
		return diag.At(f.pos(start), f.text, fmt.Sprintf("unknown type name %q%s", name, Hint(name)))
	}
	if expected == "';'" && before != "" && f.lineAt(len(before)) < pos.Line {
		return diag.At(f.pos(len(before)), f.text, "expected ';' before "+found)
	}
	return u.faultAt(pos, fmt.Sprintf("expected %s, found %s", expected, found))
}

var (
	specifiers = []string{"auto", "const", "extern", "inline", "register", "static", "typedef", "volatile"}
	keywords   = append([]string{
		"break", "case", "char", "continue", "default", "do", "double", "else", "enum", "float", "for", "goto", "if",
		"int", "long", "return", "short", "signed", "sizeof", "struct", "switch", "union", "unsigned", "void", "while",
	}, specifiers...)
)

// leadingName returns the name that ends a text, if it stands where a
// declaration could have its type.
func leadingName(text string) (start int, name string) {
	start, name = lastWord(text)
	before := strings.TrimRight(text[:start], " \n")
	_, previous := lastWord(before)
	lastLine := strings.TrimLeft(before[strings.LastIndexByte(before, '\n')+1:], " ")
	leads := before == "" || strings.ContainsAny(before[len(before)-1:], ";{}") ||
		strings.HasPrefix(lastLine, "#") || slices.Contains(specifiers, previous) || inParameters(before)
	if !leads || name == "" || name[0] <= '9' || slices.Contains(keywords, name) {
		return 0, ""
	}
	return start, name
}

// inParameters reports whether a text ends where a parameter or the first clause
// of a for could start.
func inParameters(text string) bool {
	if !strings.HasSuffix(text, "(") && !strings.HasSuffix(text, ",") {
		return false
	}
	_, word := lastWord(strings.TrimRight(text[:len(text)-1], " "))
	return word == "for" || !inBraces(text)
}

func inBraces(text string) bool { return strings.Count(text, "{") > strings.Count(text, "}") }

func lastWord(text string) (start int, word string) {
	for start = len(text); start > 0 && isWordByte(text[start-1]); {
		start--
	}
	return start, text[start:]
}

func startsDeclarator(text string) bool {
	word := wordAt(text)
	return strings.HasPrefix(text, "*") || word != "" && word[0] > '9' && !slices.Contains(keywords, word)
}

// rewordings has plain words for the messages that start in a certain way.
var rewordings = [][2]string{
	{"macro expansion limit", runawayMacro},
	{"LHS must be", "the left side of the assignment is not a variable or other lvalue"},
	{"expected #endif", "only #endif may follow #else"},
	{"assertions are", "the condition of this directive is incomplete"},
	{"unexpected #", "this directive has no #if before it"},
	{"unexpected rune", "the name of the file is not closed"},
	{"unexpected ", "the directive is malformed here"},
	{"invalid argument", `#include needs "file" or <file>`},
	{"missing argument", `#include needs "file" or <file>`},
	{"internal error", "the condition of this directive is not an integer expression"},
	{"unabalanced", "this ( is not closed"},
	{"macro paramater list", "the macro's parameters are not closed by )"},
	{"strconv.", "this is not an integer constant"},
	{"expected identifier", "the directive needs the name of a macro"},
}

func (u *Unit) reword(message string) string {
	if rest, ok := strings.CutPrefix(message, unknownMark+" "); ok {
		return diag.Unknown("directive", cmp.Or(wordAt(rest), rest), directives)
	}
	if rest, ok := strings.CutPrefix(message, "label undefined: "); ok {
		return fmt.Sprintf("this function has no label %q", rest)
	}
	if rest, ok := strings.CutPrefix(message, "include file not found: "); ok {
		return u.notFound(strings.Replace(rest, rootDir, "", 1))
	}
	for _, pair := range rewordings {
		if strings.HasPrefix(message, pair[0]) {
			return pair[1]
		}
	}
	return strings.NewReplacer(string(loneApostrophe), "'", string(loneQuote), `"`).Replace(message)
}

func (u *Unit) notFound(header string) string {
	switch {
	case u.unreadable != nil:
		return fmt.Sprintf("cannot include %s: %v", header, u.unreadable)
	case header == "<setjmp.h>":
		return "<setjmp.h> is not supported: there is no setjmp or longjmp"
	case header[0] == '<':
		return fmt.Sprintf("cannot find %s among the built-in headers or in a folder given with -I", header)
	}
	return fmt.Sprintf("cannot find %s beside this file or in a folder given with -I", header)
}
