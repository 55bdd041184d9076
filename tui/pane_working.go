package tui

import "github.com/peep/peep/sessions"

// workingRows lays out the reasoning of a rule that is code, such as the combiner's.
func (m *model) workingRows(sheet sessions.Sheet, width, height int) (rows []line) {
	column := 0
	for _, row := range sheet.Working {
		column = min(max(column, len(row.Subject)), width/2)
	}
	for i, row := range sheet.Working {
		subjectLook, findingLook := faint, plain
		if row.Quotes {
			subjectLook = strong
		}
		if sheet.Fired && i == len(sheet.Working)-1 {
			findingLook = good
		}
		subject := line{}.add(" "+row.Subject, subjectLook).fit(column + 1).join(blanks(2))
		for _, finding := range wrap(row.Finding, findingLook, width-subject.width()) {
			rows, subject = append(rows, subject.join(finding)), blanks(subject.width())
		}
	}
	if !sheet.Fired {
		rows = append(rows, wrap(" ✗ "+sheet.Reason, bad, width-1)...)
	}
	return append(explanationRows(sheet.Rule.Explanation, width, height-len(rows)), rows...)
}
