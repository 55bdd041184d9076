package rules

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/peep/peep/internal/diag"
)

// scanner reads the tokens of the paper's notation. After the first fault it
// stands at the end of the text, so that callers need not check at each token.
type scanner struct {
	file, text  string
	lineComment string // what starts one
	at          int
	err         error

	tokenEnd int // of the last token, before the blanks and comments after it
	comment  int // where the comment that runs up to the next token starts, or at if none does

	lineAt, line int // a cache for pos: the line that holds offset lineAt
}

func newScanner(file, text, lineComment string) scanner {
	s := scanner{file: file, text: text, lineComment: lineComment, line: 1}
	s.advance(0)
	return s
}

func (s *scanner) done() bool   { return s.at >= len(s.text) }
func (s *scanner) rest() string { return s.text[s.at:] }

func (s *scanner) failAt(offset int, cause string) {
	if s.err == nil {
		s.err = diag.AtOffset(s.file, s.text, offset, cause)
	}
	s.at = len(s.text)
}

// expected fails at the next token, or just after the last one if the file ends.
func (s *scanner) expected(what string) {
	if s.done() {
		s.failAt(s.tokenEnd, "expected "+what+", found the end of the file")
		return
	}
	found := s.rest()[:nameLength(s.rest())]
	if found == "" {
		_, size := utf8.DecodeRuneInString(s.rest())
		found = s.rest()[:size]
	}
	s.failAt(s.at, fmt.Sprintf("expected %s, found `%s`", what, found))
}

// pos returns the place of the next token. Calls must not go backwards.
func (s *scanner) pos() diag.Pos {
	s.line += strings.Count(s.text[s.lineAt:s.at], "\n")
	s.lineAt = s.at
	return diag.Pos{File: s.file, Line: s.line, Column: s.at - strings.LastIndexByte(s.text[:s.at], '\n')}
}

// advance passes a token of n bytes, and the blanks and comments after it.
func (s *scanner) advance(n int) {
	s.at = min(s.at+n, len(s.text))
	s.tokenEnd, s.comment = s.at, -1
	for ownLine := s.at == 0; ; {
		start := s.at
		s.at = len(s.text) - len(strings.TrimLeft(s.rest(), " \t\r\n\f\v"))
		newlines := strings.Count(s.text[start:s.at], "\n")
		ownLine = ownLine || newlines > 0
		if newlines > 1 {
			s.comment = -1 // a blank line sets a heading apart from the rule below it
		}
		start = s.at
		more := s.skipComment()
		if s.comment < 0 && (ownLine || !more) {
			s.comment = start
		}
		if !more {
			return
		}
	}
}

func (s *scanner) skipComment() bool {
	switch rest := s.rest(); {
	case strings.HasPrefix(rest, s.lineComment):
		comment, _, _ := strings.Cut(rest, "\n")
		s.at += len(comment)
	case strings.HasPrefix(rest, "/*"):
		end := strings.Index(rest[2:], "*/")
		if end < 0 {
			s.failAt(s.at, "this comment has no closing */")
			return false
		}
		s.at += end + len("/**/")
	default:
		return false
	}
	return true
}

func (s *scanner) sees(token string) bool { return strings.HasPrefix(s.rest(), token) }

func (s *scanner) accept(token string) bool {
	if !s.sees(token) {
		return false
	}
	s.advance(len(token))
	return true
}

func (s *scanner) expect(token, purpose string) {
	if !s.accept(token) {
		s.expected("`" + token + "` " + purpose)
	}
}

// name reads a name, or nothing.
func (s *scanner) name() string {
	name := s.rest()[:nameLength(s.rest())]
	if name != "" {
		s.advance(len(name))
	}
	return name
}

// quoted reads a string, and returns its contents as written and their offset.
func (s *scanner) quoted() (string, int) {
	start := s.at + 1
	for i := start; i < len(s.text) && s.text[i] != '\n'; i++ {
		switch s.text[i] {
		case '\\':
			if !strings.HasPrefix(s.text[i+1:], "\n") {
				i++
			}
		case '"':
			s.advance(i + 1 - s.at)
			return s.text[start:i], start
		}
	}
	s.failAt(s.at, "this string has no closing quote")
	return "", start
}

func nameLength(text string) int {
	n := 0
	for n < len(text) && (isWordByte(text[n]) || n > 0 && text[n] == '-') {
		n++
	}
	return n
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWordByte(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || isDigit(c) || c == '_' || c == '.' || c >= utf8.RuneSelf
}

// prose returns the words of a run of comments, on one line.
func prose(comments string) string {
	var words []string
	for line := range strings.Lines(strings.NewReplacer("/*", "", "*/", "").Replace(comments)) {
		line = strings.TrimSpace(line)
		line = strings.TrimPrefix(strings.TrimPrefix(line, "//"), "* ")
		words = append(words, strings.Fields(line)...)
	}
	return strings.Join(words, " ")
}
