package sessions

import (
	"context"
	"fmt"
	"os/exec"
	"strings"

	"github.com/peep/peep/internal/diag"
)

// Result is what a command has to tell, or to ask of whoever shows the session.
type Result struct {
	Report  *Report
	Message string // a short answer
	Hint    string // a remark that only a person at the screen needs

	Editor *exec.Cmd // to run on the terminal, followed by the command `reload`
	View   View
	Turned bool // to a page of the lesson
	Play   bool
	Quit   bool
}

// View asks for a pane of the screen.
type View struct {
	Pane string // one of Panes
	Zoom bool
}

// Panes returns the names by which `view` knows the panes.
func Panes() []string { return []string{"source", "cvm", "rules", "rule", "before", "after"} }

func (*Session) viewCommand(_ context.Context, args string) (Result, error) {
	pane, zoom := strings.CutSuffix(args, " zoom")
	_, err := choose("pane", pane, Panes())
	return Result{View: View{pane, zoom}}, err
}

// Report is a long answer.
type Report struct {
	Title string
	Rows  []Row
}

// Tone tells how a row of a report should look.
type Tone uint8

// The tones. Only Prose and Alert may be wrapped.
const (
	Plain Tone = iota
	Prose
	Alert
	Heading
	Faint
	Gained
	Lost
	RuleText
)

// Row is a line of a report. Its text is safe to print.
type Row struct {
	Text    string
	Tone    Tone
	Command string // what choosing the row does, if anything
}

func (r *Report) add(row Row) {
	row.Text = strings.TrimRight(diag.Visible(row.Text), " ")
	r.Rows = append(r.Rows, row)
}

func (r *Report) line(tone Tone, text string) { r.add(Row{Text: text, Tone: tone}) }

// addLines adds each line of a text, after an indent.
func (r *Report) addLines(tone Tone, indent, text string) {
	for line := range strings.Lines(text) {
		r.line(tone, indent+diag.Visible(strings.TrimRight(line, "\r\n")))
	}
}

// addNames adds a list, as many to a row as suit the smallest screen.
func (r *Report) addNames(names []string) {
	const width = 74
	row := " "
	for i, name := range names {
		if i > 0 && len(row)+len(name) >= width {
			r.line(Plain, row)
			row = " "
		}
		row += " " + name + ","
	}
	r.line(Plain, strings.TrimSuffix(row, ","))
}

// section starts a part of the report.
func (r *Report) section(heading string) {
	r.gap()
	r.line(Heading, heading)
}

// addSection adds a part of the report, unless it has no rows.
func (r *Report) addSection(heading string, rows []Row) {
	if len(rows) > 0 {
		r.section(heading)
	}
	for _, row := range rows {
		r.add(row)
	}
}

func (r *Report) gap() {
	if n := len(r.Rows); n > 0 && r.Rows[n-1].Text != "" {
		r.Rows = append(r.Rows, Row{})
	}
}

// String returns the report as plain text. A row that leads to a step ends with
// the command that goes there.
func (r *Report) String() string {
	var text strings.Builder
	for _, row := range r.Rows {
		text.WriteString(row.Text)
		if strings.HasPrefix(row.Command, "goto ") {
			fmt.Fprintf(&text, "  [%s]", row.Command)
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// maxColumn keeps one huge cell from padding out all the others.
const maxColumn = 48

// widest returns the width of a column with a cell for each item.
func widest[T any](items []T, cell func(T) string) int {
	width := 0
	for _, item := range items {
		width = max(width, len([]rune(cell(item))))
	}
	return min(width, maxColumn)
}
