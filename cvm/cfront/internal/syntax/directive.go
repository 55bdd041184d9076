package syntax

import (
	"slices"
	"strings"
)

var directives = []string{
	"if", "ifdef", "ifndef", "elif", "else", "endif", "include", "include_next", "define", "undef",
	"line", "error", "warning", "pragma", "ident", "sccs",
}

// The library repeats the words of an #error and no more, so they are made to
// start with one of these.
const (
	errorMark   = "#error"
	unknownMark = "#unknown"
)

// directive reads the start of a directive. The library passes over one that it
// does not know, which is therefore turned into an #error.
func (c *cleaner) directive() {
	start := c.next
	c.directiveStart = start
	c.keep(1)
	c.inDirective, c.parentheses = true, 0
	c.skipBlanks()
	switch verb := wordAt(c.text[c.next:]); verb {
	case "if", "ifdef", "ifndef":
		c.inCondition = verb == "if"
		if c.conditionals = append(c.conditionals, start); len(c.conditionals) > maxDepth {
			c.fault = c.faultAt(start, errTooDeep.Error())
		}
	case "elif":
		c.inCondition = true
	case "endif":
		c.conditionals = c.conditionals[:max(len(c.conditionals)-1, 0)]
	case "line":
		c.renumbered = true
	case "error":
		c.replace(len(verb), "error "+errorMark)
	case "include":
		c.keep(len(verb))
		c.skipBlanks()
		if rest := c.text[c.next:]; strings.HasPrefix(rest, `"/`) {
			if end := strings.IndexAny(rest[1:], "\"\n"); end > 0 && rest[1+end] == '"' {
				c.replace(end+2, `"`+rootDir+rest[1:end+2])
			}
		}
	default:
		// A directive may also be empty, or be the line number that cpp leaves.
		if !strings.ContainsAny(c.text[c.next:c.next+1], "\n/\\0123456789") && !slices.Contains(directives, verb) {
			c.replace(0, "error "+unknownMark+" ")
		}
	}
}

func (c *cleaner) skipBlanks() {
	for ; c.next < len(c.text) && (c.text[c.next] == ' ' || c.text[c.next] == '\t'); c.next++ {
		c.blanks++
	}
}
