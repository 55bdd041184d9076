package peephole

import (
	"cmp"
	"iter"
	"strings"
)

// LineKind is the broad class of a line.
type LineKind uint8

// The kinds of line.
const (
	Instruction LineKind = iota
	Label
	Directive
	Verbatim // holds a string or several statements, so only a lone variable matches it
	Comment  // or a blank line
)

// Line is an entry of the list. It never changes, so a recording can share it.
type Line struct {
	Raw   string // what is written out; a label that shares its line has no newline
	Text  string // what patterns see
	Kind  LineKind
	Exact bool // Text is a whole line of the file, as copt sees it

	Rewrite     int32 // the number of the rewrite that made it, or 0 for a line of the input
	First, Last int32 // the lines of the input that it descends from, counted from 1
}

// Significant reports whether rules see the line. All but copt's pass over comments.
func (l *Line) Significant() bool { return l.Kind != Comment || l.Exact }

// Written returns the line as it is written out, without its ending.
func (l *Line) Written() string { return l.Raw[:len(l.Raw)-len(lineEnding(l.Raw))] }

// Brief returns the line for quoting in a sentence.
func (l *Line) Brief() string {
	if l.Exact {
		return strings.Join(strings.Fields(l.Text), " ")
	}
	return l.Text
}

// continues reports whether l and the label before it are one line of a file.
func (l *Line) continues(label *Line) bool {
	return l.Rewrite == label.Rewrite && l.First == label.First
}

// from returns the line with another's origin.
func (l Line) from(origin *Line) Line {
	l.Rewrite, l.First, l.Last = origin.Rewrite, origin.First, origin.Last
	return l
}

func pointers(lines []Line) []*Line {
	list := make([]*Line, len(lines))
	for i := range lines {
		list[i] = &lines[i]
	}
	return list
}

// Join returns lines as the text of a file. It goes over them twice.
func Join(lines iter.Seq[*Line]) string {
	var text strings.Builder
	size := 0
	for line := range lines {
		size += len(line.Raw)
	}
	text.Grow(size)
	var open *Line // the previous line, if it did not end with a newline
	newline := "\n"
	for line := range lines {
		ending := lineEnding(line.Raw)
		newline = cmp.Or(ending, newline)
		if open != nil && !line.continues(open) {
			text.WriteString(newline)
		}
		text.WriteString(line.Raw)
		if open = nil; ending == "" {
			open = line
		}
	}
	return text.String()
}

// Instructions counts the lines that are instructions.
func Instructions(lines []*Line) int {
	count := 0
	for _, line := range lines {
		if line.Kind == Instruction {
			count++
		}
	}
	return count
}

func lineEnding(raw string) string {
	switch {
	case strings.HasSuffix(raw, "\r\n"):
		return "\r\n"
	case strings.HasSuffix(raw, "\n"):
		return "\n"
	}
	return ""
}

// labelName returns the name that a Label line defines.
func (l *Line) labelName() string { return strings.TrimRight(l.Text, ":") }

// symbols yields the names that the line mentions outside strings.
func (l *Line) symbols(yield func(string) bool) {
	if l.Kind == Label {
		return
	}
	text := l.Text
	for i := 0; i < len(text); {
		if n := quotedLength(text, i); n > 0 {
			i += n
		} else if n := symbolLength(text[i:]); n == 0 || text[i] == '$' || text[i] == '@' {
			i++ // at the start of an operand these mark an addressing mode
		} else {
			name, _, _ := strings.Cut(text[i:i+n], "@")
			if !yield(name) {
				return
			}
			i += n
		}
	}
}
