package tui

import "github.com/peep/peep/sessions"

// workingRows lays out the reasoning of a rule that is code, such as the combiner's.
func (m *model) workingRows(sheet sessions.Sheet, width, height int) (rows []line) {
	column := 0
	for _, row := range sheet.Working {
		column = min(max(column, len(row.Subject)), width*2/5)
	}
	for _, row := range sheet.Working {
		subject := line{}.add(" "+row.Subject, strong).fit(column + 1).join(blanks(2))
		for _, finding := range wrap(row.Finding, plain, width-subject.width()) {
			rows, subject = append(rows, subject.join(finding)), blanks(subject.width())
		}
	}
	if !sheet.Fired {
		rows = append(rows, wrap(" "+sheet.Reason, bad, width-1)...)
	}
	return append(explanationRows(sheet.Rule.Explanation, width, height-len(rows)), rows...)
}
