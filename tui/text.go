package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/peep/peep/internal/diag"
)

// maxShown is how much of one line of a user's file is worth laying out.
const maxShown = 2000

// line is a row of styled text, free of control characters.
type line []span

type span struct {
	text string
	look look
}

// add appends text, which may be anybody's.
func (l line) add(text string, look look) line {
	if text == "" {
		return l
	}
	column := 0
	if strings.Contains(text, "\t") {
		column = l.width()
	}
	text, _ = diag.VisibleAt(text[:min(len(text), maxShown)], column)
	return append(slices.Clip(l), span{text, look})
}

func (l line) join(others ...line) line { return slices.Concat(append([]line{l}, others...)...) }

func blanks(n int) line { return line{{strings.Repeat(" ", max(n, 0)), plain}} }

func (l line) width() int {
	width := 0
	for _, span := range l {
		width += ansi.StringWidth(span.text)
	}
	return width
}

func (l line) String() string {
	var text strings.Builder
	for _, span := range l {
		text.WriteString(span.text)
	}
	return text.String()
}

// cut shortens a line to width, ending it with an ellipsis if anything is lost.
func (l line) cut(width int) line {
	if l.width() <= width {
		return l
	}
	if width <= 0 {
		return nil
	}
	var short line
	room := width - 1
	for _, span := range l {
		whole := span.text
		span.text = ansi.Truncate(whole, room, "")
		short, room = append(short, span), room-ansi.StringWidth(span.text)
		if span.text != whole {
			break
		}
	}
	return short.add("…", faint)
}

// fit cuts or pads a line to exactly width.
func (l line) fit(width int) line { return l.cut(width).pad(width) }

func (l line) pad(width int) line { return l.join(blanks(width - l.width())) }

// in returns the line with one look throughout.
func (l line) in(look look) line { return line{{l.String(), look}} }

// restyle gives the bytes from start to end another look.
func (l line) restyle(start, end int, look look) line {
	var out line
	for _, s := range l {
		from, to := max(0, min(start, len(s.text))), max(0, min(end, len(s.text)))
		out = append(out, span{s.text[:from], s.look}, span{s.text[from:to], look}, span{s.text[to:], s.look})
		start, end = start-len(s.text), end-len(s.text)
	}
	return slices.DeleteFunc(out, func(s span) bool { return s.text == "" })
}

// wrap breaks text into lines at blanks, repeating its indentation.
func wrap(text string, look look, width int) []line {
	text = diag.Visible(text[:min(len(text), maxShown)])
	body := strings.TrimLeft(text, " ")
	indent := min(len(text)-len(body), width/2)
	var words []line
	for word := range strings.SplitSeq(body, " ") {
		for ansi.StringWidth(word) > width-indent && width-indent > 1 {
			head := ansi.Truncate(word, width-indent, "")
			words, word = append(words, line{{head, look}}), word[len(head):]
		}
		words = append(words, line{{word, look}})
	}
	return flow(blanks(indent), words, 1, width)
}

// flow sets items after lead, gap cells apart, in as many lines as they need.
func flow(lead line, items []line, gap, width int) []line {
	lines := []line{lead}
	for i, item := range items {
		switch last := &lines[len(lines)-1]; {
		case i == 0:
			*last = last.join(item)
		case last.width()+gap+item.width() <= width:
			*last = last.join(blanks(gap), item)
		default:
			lines = append(lines, blanks(lead.width()).join(item))
		}
	}
	return lines
}
