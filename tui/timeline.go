package tui

// timeline draws the whole run in a row: heavy up to the present, with a tick
// where rules fire, a bar where a pass starts and a dot where a breakpoint stops.
func (m *model) timeline() line {
	trace, now := m.session.Trace(), m.session.State().Step()
	bar := blanks(1)
	for cell := range m.timelineCells() {
		first, end := m.firstStepIn(cell), m.firstStepIn(cell+1)
		glyphs, colour := []string{"─", "┼", "╂"}, faint
		if first <= now {
			glyphs, colour = []string{"━", "┿", "╋"}, keyword
		}
		before, last := trace.At(max(first-1, 0)), trace.At(max(end-1, 0))
		mark := span{glyphs[0], colour}
		switch {
		case first == end: // a short run has more cells than steps
		case first <= now && now < end:
			mark = span{"◆", warning}
		case m.session.BreaksBetween(first, end-1):
			mark = span{"●", bad}
		case m.session.NotesBetween(first, end-1):
			mark = span{"¶", accent}
		case last.Sweep() > before.Sweep():
			mark = span{glyphs[2], strong}
		case last.Rewrites() > before.Rewrites():
			mark.text = glyphs[1]
		}
		if previous := &bar[len(bar)-1]; previous.look == mark.look {
			previous.text += mark.text
		} else {
			bar = append(bar, mark)
		}
	}
	return bar
}

func (m *model) timelineCells() int { return m.width - 2 }

// firstStepIn returns the first step that is drawn in a cell or after it. The
// first cell has the start, and the last the end.
func (m *model) firstStepIn(cell int) int {
	last, span := m.session.Trace().Last().Step(), m.timelineCells()-1
	if cell > span || last == 0 && cell > 0 {
		return last + 1
	}
	return (cell*last + span - 1) / span
}
