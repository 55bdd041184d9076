package expand

import (
	"maps"
	"slices"
	"strings"
)

// Appendix is something that the code of several operators shares, such as a
// constant in memory or a routine for what the machine cannot do.
type Appendix struct {
	Section, Label string
	Text           string // a statement or a label on each line
}

// Append has an appendix laid down at the end of the file, once, and returns its label.
func (e *Emitter) Append(a Appendix) string {
	if !e.silent {
		e.appended[a.Label] = a
	}
	return a.Label
}

func (e *Emitter) appendices() {
	for _, label := range slices.Sorted(maps.Keys(e.appended)) {
		e.enter(e.appended[label].Section)
		e.Define(label)
		for line := range strings.Lines(strings.TrimSpace(e.appended[label].Text)) {
			if name, isLabel := strings.CutSuffix(strings.TrimSpace(line), ":"); isLabel {
				e.Define(name)
			} else {
				e.Emit("%s", name)
			}
		}
	}
}
