package rules

import (
	"cmp"
	"errors"
	"strings"

	"github.com/peep/peep/internal/diag"
)

// Notation is a way of writing rules.
type Notation string

// The notations.
const (
	Paper Notation = "paper" // of Davidson and Whalley
	Copt  Notation = "copt"  // of z88dk and the Fuzix Compiler Kit
	Lamb  Notation = "lamb"
)

// Notations returns the names of the notations.
func Notations() []string { return []string{string(Paper), string(Copt), string(Lamb)} }

// Exact reports whether patterns see each line of a file just as it is written.
func (n Notation) Exact() bool { return n == Copt }

// Settings say how to read a rule file.
type Settings struct {
	Notation Notation `json:"notation,omitempty"` // "" to tell it from the text

	// What copt's %cpu, %compiler and %opt test.
	CPU      string   `json:"cpu,omitempty"` // "" means z80
	Compiler string   `json:"compiler,omitempty"`
	Options  []string `json:"options,omitempty"`
}

// Parse reads a rule file in any notation. A fault is reported with its line and column.
func Parse(name, text string) (*File, error) { return Settings{}.Parse(name, text) }

// Parse reads a rule file with these settings.
func (s Settings) Parse(name, text string) (*File, error) {
	switch cmp.Or(s.Notation, detectNotation(text)) {
	case Paper:
		file, err := parsePaper(name, text)
		if fault, ok := errors.AsType[*diag.Error](err); ok && s.Notation == "" && !strings.Contains(text, `"`) {
			fault.Cause += "; if these are copt rules, each needs a line with `=` alone"
		}
		return file, err
	case Copt:
		return parseCopt(name, text, s)
	case Lamb:
		return parseLamb(name, text)
	}
	return nil, errors.New(diag.Unknown("notation", string(s.Notation), Notations()))
}

// detectNotation counts the marks that part a pattern from its replacement.
func detectNotation(text string) Notation {
	var paper, copt, lamb int
	for line := range strings.Lines(text) {
		switch line = strings.TrimSpace(line); {
		case line == "=" || strings.HasPrefix(line, "%title"):
			copt++
		case strings.HasPrefix(line, "-->") || startsWithWord(line, "BEGIN"):
			lamb++
		case strings.Contains(line, "=>") && line[0] != ';' && line[0] != '#':
			paper++
		}
	}
	switch first := strings.TrimSpace(text); {
	case lamb > max(paper, copt):
		return Lamb
	case copt > paper || paper == 0 && (strings.HasPrefix(first, ";") || strings.HasPrefix(first, "#")):
		return Copt
	}
	return Paper
}

// startsWithWord reports whether text starts with a keyword, in either case.
func startsWithWord(text, word string) bool {
	return strings.EqualFold(text[:nameLength(text)], word)
}
