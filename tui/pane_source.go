package tui

import (
	"fmt"
	"strings"

	"github.com/peep/peep/sessions"
)

// narrowPane is the width below which a pane saves on indentation and numbers.
const narrowPane = 32

func (m *model) sourceContent(width int) content {
	program := m.session.Program()
	lines, current := program.SourceLines(), program.SourceLine(m.session.InputLine())
	language, digits := cLanguage, len(fmt.Sprint(len(lines)))
	if program.Language == sessions.CVM {
		language = cvmLanguage
	}
	return content{
		title: m.paneTitle(sourcePane), count: len(lines), selectable: true, current: max(current-1, 0),
		texts: func() []string { return lines },
		rows: eachRow(func(i int) line {
			text := m.highlight.fileLine(language, lines, i)
			if width < 2*narrowPane {
				text = shrinkIndent(text, width)
			}
			return breakMarker(m.session.BreaksOnLine(i+1)).add(fmt.Sprintf("%*d", digits, i+1), faint).join(cursorMarker(i+1 == current), text)
		}),
	}
}

// shrinkIndent keeps the shape of indented text in less room.
func shrinkIndent(text line, width int) line {
	plainText := text.String()
	indent := len(plainText) - len(strings.TrimLeft(plainText, " "))
	kept := (indent + 1) / 2
	if width < narrowPane {
		kept = (indent + 3) / 4
	}
	var rest line
	for _, s := range text {
		drop := min(indent, len(s.text))
		rest, indent = append(rest, span{s.text[drop:], s.look}), indent-drop
	}
	return blanks(kept).join(rest)
}

func (m *model) operatorContent() content {
	program := m.session.Program()
	current, marked := program.Operator(m.session.InputLine()), m.markedSourceLine()
	return content{
		title: m.paneTitle(operatorPane), count: program.Operators(), selectable: true, current: max(current, 0),
		rows: eachRow(func(i int) line {
			gutter := descentMarker(marked > 0 && program.OperatorLine(i) == marked).join(cursorMarker(i == current))
			return gutter.join(m.highlight.line(cvmLanguage, program.OperatorText(i)))
		}),
		texts: func() []string {
			texts := make([]string, program.Operators())
			for i := range texts {
				texts[i] = program.OperatorText(i)
			}
			return texts
		},
	}
}

// markedSourceLine returns the selected source line, whose descendants are marked, or 0.
func (m *model) markedSourceLine() int {
	if s := m.scrolls[sourcePane]; m.focus == sourcePane && s.selected {
		return s.row + 1
	}
	return 0
}

func descentMarker(shown bool) line { return marker(shown, "▌", warning) }

// showDescendants scrolls the other panes to what became of the selected source line.
func (m *model) showDescendants() {
	program, source := m.session.Program(), m.markedSourceLine()
	for i := range program.Operators() {
		if program.OperatorLine(i) == source {
			m.scrolls[operatorPane] = scroll{moved: true, top: i - 1}
			break
		}
	}
	for _, pane := range []paneID{beforePane, afterPane} {
		listing := m.listing(pane)
		for i, row := range listing.Rows(0, listing.Len()) {
			if row.Line != nil && program.Descends(row.Line, source) {
				m.scrolls[pane] = scroll{moved: true, top: i - 1}
				break
			}
		}
	}
}
