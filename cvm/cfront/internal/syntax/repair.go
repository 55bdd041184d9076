package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/peep/peep/cvm/cfront/internal/cpp"
)

// Placeholder is the name of an enumeration constant, or of the one parameter in a
// list, that a repair has added. The constant or list is to be ignored.
const Placeholder = "__peep_placeholder"

// maxRepairs is small because each one costs another parse.
const maxRepairs = 16

// repair mends the tokens at which the library has refused valid C, if it knows how.
func (u *Unit) repair(err error) bool {
	c := u.firstComplaint(err)
	if c.token == 0 || c.token == len(u.tokens) {
		return false
	}
	found, previous := u.tokens[c.token].Text, u.tokens[c.token-1].Text
	switch {
	case c.message == "unexpected identifier, expected '}'" && previous == "," && found != Placeholder:
		// The library takes this name for a type if an outer scope has such a typedef,
		// so it is first shown a constant of that name.
		u.insert(c.token, Placeholder+" = sizeof ( enum { "+found+" } ) ,")
		return true
	case strings.HasSuffix(c.message, "expected external declaration") && endsArrayResult(u.tokens[:c.token]):
		// The library looks for old-style parameters only after a parameter list.
		u.insert(c.token, "( "+Placeholder+" )")
		return true
	case strings.HasSuffix(c.message, "expected ')'") && previous == ")" && (found == "(" || found == "["):
		return u.enclose(c.token - 1)
	case strings.HasSuffix(c.message, "expected declarator or abstract declarator") && found == ")":
		return u.nameParameter(c.token)
	}
	return false
}

// endsArrayResult reports whether tokens end as (*f(a, b))[3] does.
func endsArrayResult(tokens []cpp.Token) bool {
	end := len(tokens)
	for last(tokens[:end], 1).Text == "]" {
		if end = lastIndex(tokens[:end], "["); end <= 0 {
			return false
		}
	}
	return end < len(tokens) && last(tokens[:end], 1).Text == ")" && last(tokens[:end], 2).Text == ")"
}

func lastIndex(tokens []cpp.Token, text string) int {
	for i, t := range slices.Backward(tokens) {
		if t.Text == text {
			return i
		}
	}
	return -1
}

// enclose doubles the outer parentheses of a parameter such as (*(*f)(int))[3],
// without which the library stops at their end.
func (u *Unit) enclose(closing int) bool {
	opening, ok := u.nestedPointer(closing)
	if ok {
		u.insert(closing, ")")
		u.insert(opening, "(")
	}
	return ok
}

// nameParameter gives a name to a parameter such as (*(*)(int))[3], which the library demands.
func (u *Unit) nameParameter(closing int) bool {
	i, ok := u.nestedPointer(closing)
	for ok && (u.tokens[i].Text == "(" || isPointerPart(u.tokens[i])) {
		i++
	}
	if ok = ok && u.tokens[i].Kind == cpp.Punctuator && isPointerPart(u.tokens[i-1]); ok {
		u.insert(i, fmt.Sprint(Placeholder, i))
	}
	return ok
}

// nestedPointer returns the partner of a closing parenthesis, if they hold a pointer and then another parenthesis.
func (u *Unit) nestedPointer(closing int) (opening int, ok bool) {
	open := unclosed(u.tokens[:closing])
	if len(open) == 0 {
		return 0, false
	}
	opening = open[len(open)-1]
	i := opening + 1
	for isPointerPart(u.tokens[i]) {
		i++
	}
	return opening, u.tokens[opening].Text == "(" && u.tokens[opening+1].Text == "*" && u.tokens[i].Text == "("
}

func isPointerPart(t cpp.Token) bool {
	return t.Text == "*" || t.Text == "const" || t.Text == "volatile" || t.Text == "restrict"
}

// insert puts words before a token, and gives them its place.
func (u *Unit) insert(at int, words string) {
	var tokens []cpp.Token
	for word := range strings.FieldsSeq(words) {
		tokens = append(tokens, cpp.Token{Text: word, Place: u.tokens[at].Place})
	}
	u.tokens = slices.Insert(u.tokens, at, tokens...)
}

// completeLabels gives a label at the end of a block the empty statement that
// the library demands, and gcc does not.
func completeLabels(tokens []cpp.Token) []cpp.Token {
	var completed []cpp.Token
	copied := 0
	for i, t := range tokens {
		if t.Text == "}" && i > 0 && tokens[i-1].Text == ":" {
			completed, copied = append(append(completed, tokens[copied:i]...), cpp.Token{Text: ";", Place: t.Place}), i
		}
	}
	if completed == nil {
		return tokens
	}
	return append(completed, tokens[copied:]...)
}
